// The product's whole loop on the sample, in each language: browse, see, test, explain, rename and export.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { browserTest, SAMPLE, type TestWindow } from './harness.ts';

type Step = (window: TestWindow) => Promise<void>;

const SUBTRACT = 'SUBTRACT JU-NYUKIN-GAKU';

const activeTab = ({ page }: TestWindow, name: string) => page.getByRole('tab', { name, selected: true }).waitFor();
const graphNode = ({ page }: TestWindow, label: string) =>
  page.locator('.graph-node-body:visible', { hasText: label }).first();

const browse: Step = async (window) => {
  const { page, editor, t } = window;
  await page.getByRole('treeitem', { name: 'URI010.cbl' }).click();
  await page
    .getByRole('tree', { name: t({ en: 'Outline', ja: 'アウトライン' }) })
    .getByText('2100-MASTER-KOSHIN')
    .click();
  await editor.locator('.code-verb', { hasText: 'SUBTRACT' }).first().waitFor();

  const balance = await window.pointAt('URIKAKE-ZANDAKA', SUBTRACT);
  // Before it in the record: 6 + 24 + 20 + 3 + 2 + 1 + 1 + 5 bytes. Nine digits and a sign pack into 5.
  await expect
    .poll(() => page.getByRole('tooltip').locator('dd').allTextContents(), { timeout: 60_000 })
    .toEqual([
      'S9(09)',
      'PACKED-DECIMAL',
      t({ en: '62 (byte 63)', ja: '62（63 バイト目）' }),
      t({ en: '5 bytes', ja: '5 バイト' }),
    ]);
  await window.check('hover');

  await balance.click();
  await page.keyboard.press('F12');
  await activeTab(window, 'KOKYAKU.cpy');
  await page.getByText(t({ en: 'Line 24, column 16', ja: '24 行 16 桁' })).waitFor();
  await page.keyboard.press('Shift+F12');
  await page
    .getByRole('tree', { name: t({ en: 'References', ja: '参照' }) })
    .getByText('JUO010.cbl')
    .waitFor();
  await window.check('references');
  await page.keyboard.press('Alt+ArrowLeft');
  await activeTab(window, 'URI010.cbl');
};

const see: Step = async (window) => {
  const { page, t } = window;
  await (await window.pointAt('URIKAKE-ZANDAKA', SUBTRACT)).click();
  await window.command(t({ en: 'Where does this value come from?', ja: '値の出どころを追跡' }));
  await graphNode(window, 'JU-NYUKIN-GAKU').waitFor({ state: 'attached' });
  await window.check('flow');
  await page.keyboard.press('ControlOrMeta+J');

  await window.openFile('URI010');
  await window.command(t({ en: 'Show the call graph', ja: '呼び出し関係を表示' }));
  await graphNode(window, 'ZEI010').waitFor();
  await window.check('calls');
  await page
    .getByRole('button', { name: /PERFORM/ })
    .first()
    .click();
  await graphNode(window, '2200-URIAGE-KEIJO').waitFor();
  await window.check('performs');
  await graphNode(window, '2200-URIAGE-KEIJO').click();
  await activeTab(window, 'URI010.cbl');
  await window.editor.locator('.cm-target-line', { hasText: '2200-URIAGE-KEIJO' }).waitFor();
};

const pin: Step = async (window) => {
  const { page, editor, t } = window;
  await page
    .getByRole('navigation')
    .getByRole('button', { name: t({ en: 'Tests', ja: 'テスト' }), exact: true })
    .click();
  await page
    .getByRole('combobox', { name: t({ en: 'Time for each program', ja: '1 プログラムあたりの時間' }) })
    .selectOption('5');
  await window.command(t({ en: 'Generate tests for this program', ja: 'このプログラムのテストを生成' }));
  // The new suite is run at once, and its row is ticked only when every test has passed.
  await page
    .getByRole('treeitem', { name: /^URI010/, level: 1 })
    .locator('svg.tone-success')
    .waitFor();
  await window.openFile('URI010', 162);
  await editor.locator('.mark-covered').first().waitFor();
  await window.check('tests');
};

const explain: Step = async (window) => {
  await window.openFile('URI010', 162);
  await window.page.keyboard.press('ControlOrMeta+I');
  const answer = window.page.locator('.assistant-turn[aria-busy=false]');
  await answer.getByText('JU-SURYO').first().waitFor();
  await window.check('explanation');
  await window.page.keyboard.press('ControlOrMeta+Alt+B');
};

const rename: Step = async (window) => {
  const { page, folder, t } = window;
  await window.command(t({ en: 'Rename the system to Japanese', ja: 'システム全体の名前を日本語にする' }));
  const review = page.getByRole('button', { name: t({ en: 'Review the rename', ja: '変更をレビュー' }) });
  await review.waitFor();
  await window.check('names');
  await review.click();
  await page.locator('.diff .cm-merge-b').waitFor();
  await window.check('review');
  const patch = await window.download(() =>
    page.getByRole('button', { name: t({ en: 'Export patch', ja: 'パッチを出力' }) }).click(),
  );

  const copybook = join('COPY', 'KOKYAKU.cpy');
  expect(readFileSync(join(folder, copybook))).toEqual(readFileSync(join(SAMPLE, copybook)));
  writeFileSync(join(folder, patch.name), patch.bytes);
  expect(spawnSync('git', ['apply', '--whitespace=nowarn', patch.name], { cwd: folder }).status).toBe(0);
  await window.openFile('KOKYAKU.cpy', 5);
  await window.editor.locator('.cm-line', { hasText: /05 +顧客番号 +PIC 9\(06\)/ }).waitFor();
};

for (const [language, viewport] of [
  ['ja', { width: 1366, height: 768 }],
  ['en', { width: 1920, height: 1080 }],
] as const) {
  browserTest(
    `from opening the sample to an exported patch, in ${language}`,
    { language, viewport },
    async (window) => {
      const check = (name: string) => window.check(`loop-${language}-${name}`);
      await check('start');
      for (const step of [browse, see, pin, explain, rename]) await step({ ...window, check });
    },
  );
}
