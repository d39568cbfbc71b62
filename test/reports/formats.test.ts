import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import type { Document } from '../../core/reports/document/document.ts';
import { fileName, filesOf, type DocumentFormat } from '../../core/reports/document/formats.ts';

const TEXTS = [
  '=1+1',
  '@SUM(A1)',
  '-2',
  '<img src=x>',
  '[a](b) **c** `d` | e',
  'http://a.example &amp;',
  '"受注",\n次',
  '\x07_x000D_',
];

const DOCUMENT: Document = {
  name: 'report',
  title: '<b>題</b>',
  language: 'ja',
  mainChapter: 'main',
  chapters: [
    {
      id: 'main',
      title: 'a/b:[c]',
      blocks: [
        { kind: 'table', headings: ['名前', '数'], rows: TEXTS.map((text) => [text, 1200]), total: ['合計', 9600] },
      ],
    },
    {
      id: 'rest',
      title: 'a/b:[c]',
      blocks: [
        ...[...TEXTS, '# title', '1. item', 'constructor'].map((text) => ({ kind: 'paragraph', text }) as const),
        {
          kind: 'diagram',
          diagram: {
            direction: 'right',
            truncated: false,
            nodes: TEXTS.map((label, id) => ({ id: String(id), kind: 'file', label })),
            edges: [{ from: '0', to: '1', kind: 'reads', label: '<img>' }],
          },
        },
      ],
    },
  ],
};

const written = async (format: DocumentFormat) => (await filesOf(DOCUMENT, format))[0].content;
const tagsIn = (html: string) => new Set([...html.matchAll(/<(\w+)/g)].map(([, tag]) => tag));

test('CSV has a byte-order mark and CRLF, and no cell that Excel would calculate', async () => {
  const text = String(await written('csv'));
  expect(text.startsWith('\uFEFF名前,数\r\n')).toBe(true);
  expect((parse(text, { bom: true }) as string[][]).slice(1).map(([cell]) => cell)).toEqual([
    ...TEXTS.slice(0, 3).map((cell) => `'${cell}`),
    ...TEXTS.slice(3, 7),
    '\uFFFD_x000D_',
  ]);
});

test('rendered Markdown has only the markup that we wrote', async () => {
  const html = await marked(String(await written('md')));
  expect(tagsIn(html)).toEqual(
    new Set(['h1', 'h2', 'table', 'thead', 'tbody', 'tr', 'th', 'td', 'br', 'p', 'pre', 'code']),
  );
  expect(html).toContain('<td>[a](b) **c** `d` | e</td>');
  expect(html).toContain('<p># title</p>');
});

test('HTML holds its diagram, and no markup from source', async () => {
  const html = String(await written('html'));
  expect([...tagsIn(html)].filter((tag) => ['img', 'b', 'script', 'link', 'svg'].includes(tag))).toEqual(['svg']);
  expect(html).toContain('<td>&#60;img src=x&#62;</td>');
});

test('a workbook has text, numbers and shapes, and no formula', async () => {
  const parts = unzipSync((await written('xlsx')) as Uint8Array);
  const [workbook, sheet, strings, drawing] = [
    'workbook',
    'worksheets/sheet1',
    'sharedStrings',
    'drawings/drawing2',
  ].map((name) => strFromU8(parts[`xl/${name}.xml`]));
  expect([...workbook.matchAll(/ name="([^"]*)"/g)].map(([, name]) => name)).toEqual(['a b  c', 'a b  c 2']);
  expect(sheet).not.toMatch(/<f[ >]/);
  expect(sheet).toContain('<v>1200</v>');
  expect(sheet).toContain('<autoFilter ref="A2:B10"/>');
  expect(strings).toContain('>=1+1<');
  expect(strings).toContain('>_x0063_onstructor<');
  expect(strings).toContain('〓_x005F_x000D_');
  expect(drawing).toContain('<a:t>&#60;img src=x&#62;</a:t>');
});

test('a name from source cannot leave the output folder, or name a Windows device', () => {
  expect(['../A', 'A\\B:C', 'CON', 'aux.x', '顧客'].map(fileName)).toEqual(['_._A', 'A_B_C', '_CON', '_aux.x', '顧客']);
});
