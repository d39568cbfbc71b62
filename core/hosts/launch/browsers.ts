// Finds a browser that can show the window without Electron.
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

export type CommandLine = readonly [program: string, ...options: string[]];

const UNIX_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const MAC_NAMES = ['Google Chrome', 'Microsoft Edge', 'Chromium'];
const WINDOWS_PATHS = ['Microsoft\\Edge\\Application\\msedge.exe', 'Google\\Chrome\\Application\\chrome.exe'];

/** Relative entries of PATH are passed over, since the current folder may be someone else's source. */
function onPath(names: readonly string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return names.flatMap((name) => folders.map((folder) => join(folder, name)));
}

function chromiumCandidates(): string[] {
  const { env, platform } = process;
  if (platform === 'darwin') return MAC_NAMES.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  if (platform !== 'win32') return onPath(UNIX_NAMES);
  const bases = [env['ProgramFiles(x86)'], env.ProgramFiles, env.LOCALAPPDATA].filter((base) => base !== undefined);
  return WINDOWS_PATHS.flatMap((path) => bases.map((base) => join(base, path)));
}

/** Chromium, Chrome or Edge. `HIMOTOKU_BROWSER` names one, or with `none`, rules out every browser. */
export function findChromium(): string | undefined {
  const chosen = process.env.HIMOTOKU_BROWSER;
  return chosen === 'none' ? undefined : chosen || chromiumCandidates().find((path) => existsSync(path));
}

function defaultOpener(): CommandLine | undefined {
  if (process.platform === 'darwin') return ['/usr/bin/open'];
  if (process.platform === 'win32') {
    return [join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'rundll32.exe'), 'url.dll,FileProtocolHandler'];
  }
  const opener = onPath(['xdg-open']).find((path) => existsSync(path));
  return opener === undefined ? undefined : [opener];
}

/** An application window if that can be had, and otherwise a tab of the default browser. */
export function browserCommand(url: string): CommandLine | undefined {
  const chromium = findChromium();
  if (chromium !== undefined) return [chromium, `--app=${url}`, '--no-first-run', '--window-size=1440,900'];
  const opener = process.env.HIMOTOKU_BROWSER === 'none' ? undefined : defaultOpener();
  return opener && [...opener, url];
}
