// Drives the built window in a real browser, over a temporary folder served by the built command.
import axe from 'axe-core';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { findChromium } from '../../core/hosts/launch/browsers.ts';
import { assetPath } from '../../core/workbench/installation.ts';
import { BIN, temporaryFolder, writeFiles, type Files } from '../support/workbench.ts';

export interface WindowOptions {
  language?: 'en' | 'ja';
  /** A folder to copy and open. By default the sample, unless `files` are given. */
  copyOf?: string;
  /** Written into the opened folder. */
  files?: Files;
  /** For the server's process. */
  env?: NodeJS.ProcessEnv;
  dark?: boolean;
  viewport?: { width: number; height: number };
}

export const SAMPLE = assetPath('fixtures', 'sample');
const executablePath = findChromium();
const WAIT_MILLISECONDS = 60_000;
const [width, height] = (process.env.HIMOTOKU_VIEWPORT ?? '1366x768').split('x').map(Number);
const QUIET_FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'];

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

async function serve(folder: string, language: string, env: NodeJS.ProcessEnv) {
  const server = spawn(process.execPath, [BIN, 'serve', folder, '--lang', language], { env });
  let errors = '';
  server.stderr.on('data', (chunk) => (errors += chunk));
  const exited = once(server, 'exit');
  const stop = async () => {
    server.kill();
    await exited;
  };
  onTestFinished(stop);
  const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), exited.then(() => [])]);
  if (!url) throw new Error(`The server did not start: ${errors}`);
  return { url: url as string, stop };
}

async function seriousViolations(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`),
    );
}

/** Runs in the page. */
function centreOfWord(line: Element, word: string) {
  const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const start = texts.currentNode.textContent!.indexOf(word);
    if (start < 0) continue;
    const range = document.createRange();
    range.setStart(texts.currentNode, start);
    range.setEnd(texts.currentNode, start + word.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  }
  throw new Error(`${word} is not in the line`);
}

async function openWindow(options: WindowOptions, errors: string[]) {
  const { language = 'en', files, copyOf = files ? undefined : SAMPLE } = options;
  const folder = temporaryFolder();
  if (copyOf) cpSync(copyOf, folder, { recursive: true });
  writeFiles(folder, files ?? {});
  const env = { ...process.env, HIMOTOKU_HOME: temporaryFolder(), ...options.env };
  let server = await serve(folder, language, env);

  browser ??= chromium.launch({ executablePath, args: QUIET_FLAGS });
  const page = await (
    await browser
  ).newPage({
    viewport: options.viewport ?? { width, height },
    colorScheme: options.dark ? 'dark' : 'light',
    reducedMotion: 'reduce',
  });
  onTestFinished(() => page.context().close());
  page.setDefaultTimeout(Number(process.env.HIMOTOKU_WAIT ?? WAIT_MILLISECONDS));
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  const indexed = () => page.locator('[data-index=ready]').waitFor({ timeout: WAIT_MILLISECONDS });
  const screenshot = (name: string) => page.screenshot({ path: assetPath('screenshots', `${name}.png`) });
  async function palette(typed: string, entry: string) {
    await page.keyboard.press('ControlOrMeta+P');
    await page.locator('.palette input').fill(typed);
    await page.locator('.palette').getByRole('option', { name: entry }).first().click();
  }
  const editor = page.locator('.editor:visible');
  await page.goto(server.url);
  await indexed();

  return {
    page,
    folder,
    /** The editor in the active tab. */
    editor,
    indexed,
    screenshot,
    /** Picks the text for the test's language. */
    t: (text: { en: string; ja: string }) => text[language],
    /** Runs a command from the palette, by its title. */
    command: (title: string) => palette(`>${title}`, title),
    /** Opens a file by its name or the start of it, optionally at a line. */
    async openFile(name: string, line?: number) {
      await palette(name, name);
      await page.locator(`.editor[data-file*="${name}" i]:visible .cm-focused`).waitFor();
      if (line !== undefined) await palette(`:${line}`, String(line));
    },
    /** Moves the pointer to a word in the editor, on the first line in sight that holds `line`. */
    async pointAt(word: string, line: string) {
      const { x, y } = await editor.locator('.cm-line', { hasText: line }).first().evaluate(centreOfWord, word);
      await page.mouse.move(x, y);
      return { click: (button?: 'right') => page.mouse.click(x, y, { button }) };
    },
    /** Runs `action`, and returns the file that it makes the window hand over. */
    async download(action: () => Promise<unknown>) {
      const [file] = await Promise.all([page.waitForEvent('download'), action()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
    /** Stops the server, and launches a new one on the same folder. */
    async relaunch() {
      // A browser gives a closing page no time to store its state, so the window does that as things change.
      await page.locator('html:not([data-unstored])').waitFor();
      await page.goto('about:blank');
      await server.stop();
      server = await serve(folder, language, env);
      await page.goto(server.url);
      await indexed();
    },
    /** Writes screenshots/NAME.png, and fails on a serious accessibility violation. */
    async check(name: string) {
      await screenshot(name);
      expect.soft(await seriousViolations(page), name).toEqual([]);
    },
  };
}

export type TestWindow = Awaited<ReturnType<typeof openWindow>>;

/** Skipped where there is no browser. It starts once the folder is indexed, and fails on any console error. */
export function browserTest(name: string, options: WindowOptions, body: (window: TestWindow) => Promise<void>) {
  test.skipIf(!executablePath)(name, { timeout: 10 * WAIT_MILLISECONDS }, async () => {
    const errors: string[] = [];
    try {
      const window = await openWindow(options, errors);
      await body(window).catch(async (error) => {
        await window.screenshot('failure');
        throw error;
      });
    } finally {
      expect.soft(errors, 'console errors').toEqual([]);
    }
  });
}
