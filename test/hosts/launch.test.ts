// `himotoku open` picks Electron, a browser or a URL. Scripts stand in for the programs, so nothing is downloaded.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { obtainBinary } from '../../core/hosts/launch/electron.ts';
import { assetPath } from '../../core/workbench/installation.ts';
import { connectWindow } from '../support/window-client.ts';
import { BIN, himotoku, temporaryFolder } from '../support/workbench.ts';

/** A program that records its arguments and exits with `code`. */
function standIn(code: number) {
  const record = "fs.writeFileSync(__filename + '.part', JSON.stringify(process.argv.slice(2)))";
  const publish = "fs.renameSync(__filename + '.part', __filename + '.json')";
  const script = `#!${process.execPath}\nconst fs = require('node:fs'); ${record}; ${publish}; process.exit(${code});`;
  const path = join(temporaryFolder({ 'program.cjs': script }), 'program.cjs');
  chmodSync(path, 0o755);
  const args = () => vi.waitFor(() => JSON.parse(readFileSync(`${path}.json`, 'utf8')), { timeout: 60_000 });
  return { path, args };
}

async function open(args: string[], env: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, [BIN, ...args], { env: { ...process.env, LC_ALL: 'C', ...env } });
  onTestFinished(() => void child.kill());
  const ended = Promise.all([once(child, 'exit'), child.stderr.toArray()]);
  const [url] = await once(createInterface(child.stdout), 'line');
  return { child, url, ended: ended.then(([[status], stderr]) => ({ status, stderr: stderr.join('') })) };
}

describe.skipIf(process.platform !== 'linux')('open', () => {
  test('hands the folder to Electron, and ends with it', async () => {
    const [electron, folder] = [standIn(0), temporaryFolder()];
    const run = himotoku(['open', '.', '--lang', 'ja'], {
      cwd: folder,
      env: { DISPLAY: ':9', HIMOTOKU_ELECTRON: electron.path },
    });
    expect(run).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(await electron.args()).toEqual([assetPath('dist', 'electron.js'), `--folder=${folder}`, '--lang=ja']);
  });

  test('says in one line that Electron will not start, opens a browser window, and ends when that closes', async () => {
    const browser = standIn(0);
    const env = { DISPLAY: ':9', HIMOTOKU_ELECTRON: standIn(1).path, HIMOTOKU_BROWSER: browser.path };
    const { url, ended } = await open(['open'], env);
    const ticket = (await browser.args())[0].replace('--app=', '');
    expect(ticket).not.toBe(url);
    expect((await fetch(ticket)).url).toBe(url);
    (await connectWindow(url)).socket.close();
    expect(await ended).toEqual({ status: 0, stderr: expect.stringMatching(/^Electron is not available.*\n$/) });
  });

  test('with no display prints the URL, starts nothing, and stops cleanly when interrupted', async () => {
    const [electron, folder] = [standIn(0), temporaryFolder()];
    const { child, url, ended } = await open(['open', folder], {
      DISPLAY: '',
      WAYLAND_DISPLAY: '',
      HIMOTOKU_ELECTRON: electron.path,
    });
    expect((await (await connectWindow(url)).request('folder.status', {})).folder?.path).toBe(folder);
    expect(himotoku(['serve', '--port', new URL(url).port])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use'),
    });
    child.kill('SIGINT');
    expect([(await ended).status, existsSync(`${electron.path}.json`)]).toEqual([0, false]);
  });
});

test('Electron’s installer is run when its binary is absent, and is not tried again soon after it fails', () => {
  const install = `const fs = require('node:fs'); process.chdir(__dirname);
    fs.mkdirSync('dist'); fs.writeFileSync('dist/shell', ''); fs.writeFileSync('path.txt', 'shell');`;
  const [online, later] = [temporaryFolder({ 'install.js': install }), temporaryFolder({ 'install.js': install })];
  expect(obtainBinary(online)).toBe(join(online, 'dist', 'shell'));
  expect(obtainBinary(temporaryFolder({ 'install.js': 'process.exit(1)' }))).toBeUndefined();
  expect(obtainBinary(later)).toBeUndefined();
  expect(obtainBinary(online)).toBe(join(online, 'dist', 'shell'));
});
