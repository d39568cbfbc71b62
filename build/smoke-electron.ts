// Launches the real Electron on a copy of the sample, and checks what no browser test can: the shell itself.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron as electron, type ElectronApplication } from 'playwright-core';
import { obtainBinary } from '../core/hosts/launch/electron.ts';
import { assetPath } from '../core/workbench/installation.ts';

async function checkShell(application: ElectronApplication): Promise<void> {
  const page = await application.firstWindow();
  await page.locator('[data-index=ready]').waitFor();
  console.log('ok: the sample is indexed, so workers and SQLite load');

  assert.deepEqual(await page.evaluate('[typeof require, typeof process, typeof himotokuDesktop]'), [
    'undefined',
    'undefined',
    'object',
  ]);
  assert.equal(await page.evaluate("window.open('about:blank')"), null);
  console.log('ok: the page has the bridge, no Node, and cannot open a window');

  await application.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('settings.open')?.click());
  await page.getByRole('tab', { name: 'Settings' }).waitFor();
  console.log('ok: a native menu runs a command of the page');

  await page.getByRole('treeitem', { name: 'URI010' }).click();
  await page.getByRole('tree', { name: 'Outline' }).waitFor();
  console.log('ok: a program opens with its outline');

  const exited = new Promise((resolve) => application.process().once('exit', resolve));
  await application.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  assert.equal(await exited, 0);
  console.log('ok: closing the window ends the process');
}

const executablePath = process.env.HIMOTOKU_ELECTRON ?? obtainBinary(assetPath('node_modules', 'electron'));
if (executablePath === undefined || executablePath === 'none') {
  console.error("Electron's binary cannot be had here, so the shell was not tested.");
  process.exit(1);
}

const home = mkdtempSync(join(tmpdir(), 'himotoku-smoke-'));
const folder = join(home, '販売 管理');
cpSync(assetPath('fixtures', 'sample'), folder, { recursive: true });
const application = await electron.launch({
  executablePath,
  args: [assetPath('dist', 'electron.js'), `--folder=${folder}`, '--lang=en'],
  env: { ...process.env, HIMOTOKU_HOME: home },
});
const shell = application.process();
try {
  await checkShell(application);
} finally {
  shell.kill();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
