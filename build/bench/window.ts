// Measures the window on any folder: how it responds during a cold index, and how soon it is usable once indexed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type Page } from 'playwright-core';
import { findChromium } from '../../core/hosts/launch/browsers.ts';
import { assetPath } from '../../core/workbench/installation.ts';

const WARM_LAUNCHES = 3;
const PROBE_PAUSE_MILLISECONDS = 1000;
const WATCH_LONG_TASKS = `globalThis.longest = 0;
  new PerformanceObserver((list) => (longest = Math.max(longest, ...list.getEntries().map((task) => task.duration))))
    .observe({ type: 'longtask' });`;

const folder = process.argv.at(2);
const executablePath = findChromium();
if (!folder || !executablePath) {
  console.error('Usage: npm run bench:window -- DIR. It needs Chromium, Chrome or Edge.');
  process.exit(2);
}
const home = mkdtempSync(join(tmpdir(), 'himotoku-bench-'));

/** Starts the server and a browser together, as a launch does. `use` is given the time at which that began. */
async function launch(use: (page: Page, started: number) => Promise<void>): Promise<void> {
  const started = performance.now();
  const server = spawn(process.execPath, [assetPath('dist', 'himotoku.js'), 'serve', String(folder), '--lang', 'en'], {
    env: { ...process.env, HIMOTOKU_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  const printed = once(createInterface(server.stdout), 'line');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  try {
    const page = await browser.newPage();
    console.log(`Browser started after ${Math.round(performance.now() - started)} ms`);
    const [url] = (await Promise.race([printed, exited])) as [unknown];
    await page.goto(String(url));
    await use(page, started);
  } finally {
    await browser.close();
    server.kill();
    await exited;
  }
}

async function timed(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return Math.round(performance.now() - started);
}

async function openPalette(page: Page): Promise<void> {
  await page.keyboard.press('ControlOrMeta+P');
  await page.locator('.palette input').waitFor();
}

async function coldIndex(page: Page, started: number): Promise<void> {
  await page.locator('.workspace').waitFor();
  await page.evaluate(WATCH_LONG_TASKS);
  const delays: number[] = [];
  do {
    delays.push(await timed(() => openPalette(page)));
    await page.keyboard.press('Escape');
    await page.waitForTimeout(PROBE_PAUSE_MILLISECONDS);
  } while (!(await page.locator('[data-index=ready]').isVisible()));
  delays.sort((left, right) => left - right);
  console.log(`Cold index: ready after ${((performance.now() - started) / 1000).toFixed(1)} s`);
  console.log(
    `  quick open, ${delays.length} tries: median ${delays[delays.length >> 1]} ms, worst ${delays.at(-1)} ms`,
  );
  console.log(`  longest task in the page: ${await page.evaluate('Math.round(longest)')} ms (0 means under 50)`);
  await page.locator('.tree-row[title]').first().click({ timeout: 0 });
  await page.locator('html:not([data-unstored]) .cm-line').first().waitFor();
}

async function warmLaunch(page: Page, started: number): Promise<void> {
  await page.locator('.tree-row[title]').first().waitFor();
  await page.locator('.cm-line').first().waitFor();
  console.log(`Indexed: explorer and editor shown ${Math.round(performance.now() - started)} ms after launch`);
}

try {
  await launch(coldIndex);
  for (let count = 0; count < WARM_LAUNCHES; count++) await launch(warmLaunch);
} finally {
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
