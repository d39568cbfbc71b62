// Finds Electron's binary, fetching it on first use, and runs the desktop shell in it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { assetPath } from '../../workbench/installation.ts';
import { userFolder } from '../../workbench/user-folders.ts';
import { say, warn } from '../frame.ts';
import type { ServerOptions } from '../server.ts';

const DOWNLOAD_DEADLINE_MS = 300_000;
/** A machine that is offline should not wait for the download to fail at every launch. */
const RETRY_DOWNLOAD_AFTER_MS = 24 * 3600_000;
/** A shell that fails sooner than this never showed its window. */
const STARTED_AFTER_MS = 10_000;

function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(assetPath('package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

function installedBinary(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const binary = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : undefined;
  return binary !== undefined && existsSync(binary) ? binary : undefined;
}

/** Takes the folder of the `electron` package, whose own script does the download. */
export function obtainBinary(folder: string): string | undefined {
  const installed = installedBinary(folder);
  if (installed !== undefined) return installed;
  const failure = join(userFolder('cache'), 'electron-download-failed');
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - failedAt < RETRY_DOWNLOAD_AFTER_MS) return undefined;
  if (process.stderr.isTTY) warn(say({ en: 'Downloading Electron…', ja: 'Electron をダウンロードしています…' }));
  spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_DEADLINE_MS });
  const binary = installedBinary(folder);
  if (binary === undefined) {
    mkdirSync(dirname(failure), { recursive: true });
    writeFileSync(failure, '');
  }
  return binary;
}

/** `HIMOTOKU_ELECTRON` names a binary, or with `none`, rules Electron out. Either way nothing is downloaded. */
function electronBinary(): string | undefined {
  const chosen = process.env.HIMOTOKU_ELECTRON;
  if (chosen) return chosen === 'none' ? undefined : chosen;
  const folder = packageFolder();
  return folder && obtainBinary(folder);
}

/** Waits for the shell to end, and gives its exit code. Undefined if it could not be started. */
export async function runElectron({ folder, stateDirectory, language }: ServerOptions): Promise<number | undefined> {
  const binary = electronBinary();
  if (binary === undefined) return undefined;
  const options = [
    folder && `--folder=${resolve(folder)}`,
    stateDirectory && `--state-dir=${resolve(stateDirectory)}`,
    language && `--lang=${language}`,
  ].filter((option): option is string => Boolean(option));
  // Terminals inside other Electron applications set this, and it would start the binary as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = performance.now();
  const shell = spawn(binary, [assetPath('dist', 'electron.js'), ...options], { env, stdio: 'inherit' });
  let stopped = false;
  const stop = (): void => void (stopped = shell.kill());
  process.on('SIGINT', stop).on('SIGTERM', stop);
  try {
    const [code] = (await once(shell, 'exit')) as [number | null];
    if (stopped || code === 0) return 0;
    return performance.now() - started < STARTED_AFTER_MS ? undefined : (code ?? 1);
  } catch {
    return undefined;
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}
