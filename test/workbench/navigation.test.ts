// Hover, definition, references and outlines, through copybooks and in unsaved text.
import { expect, test } from 'vitest';
import type { OutlineNode } from '../../core/workbench/api/index.ts';
import { programText } from '../support/cobol.ts';
import { openTestFolder } from '../support/workbench.ts';

const FILES = {
  'CUST.cpy': '       05 :P:-ID PIC X(6).\n       05 :P:-DUE PIC S9(7)V99 COMP-3.\n          88 SETTLED VALUE 0.\n',
  'A.cbl': programText({
    name: 'A',
    data: '01 REC.\n05 HEAD PIC X(3).\nCOPY CUST REPLACING ==:P:== BY ==IN==.\n01 ONE. 05 X PIC 9.\n01 TWO. 05 X PIC 9.',
    procedure: "FIRST-STEP.\nADD X OF TWO TO IN-DUE\nIF SETTLED CALL 'B'.\nPERFORM FIRST-STEP.",
  }),
  'B.cbl': programText({
    name: 'B',
    data: '01 REC.\nCOPY CUST REPLACING ==:P:== BY ==OUT==.\nCOPY SQLCA.',
    procedure: 'DISPLAY OUT-DUE SQLCODE.',
  }),
  'GAP.cbl': programText({
    name: 'GAP',
    data: '01 REC.\n05 EARLY PIC X.\nCOPY LOST.\n05 LATE PIC X.\n01 IN-DUE PIC 9.',
  }),
  DAILY: '//DAILY JOB\n//S1 EXEC PGM=B\n',
};

/** The position of the `|` in `marked`, which is otherwise a piece of the file. */
function at(path: keyof typeof FILES, marked: string, text: string = FILES[path]) {
  const before = text.slice(0, text.indexOf(marked.replace('|', '')) + marked.indexOf('|')).split('\n');
  return { path, line: before.length, column: before.at(-1)!.length + 1 };
}

const places = (found: readonly { file: string; line: number }[]) => found.map(({ file, line }) => `${file}:${line}`);

test('a hover gives the PICTURE, offset and length that the program sees', async () => {
  const session = await openTestFolder(FILES);
  const hover = async (position: ReturnType<typeof at>) => (await session.request('source.hover', position)).hover;
  const layout = { picture: 'S9(7)V99', usage: 'packed', offset: 9, length: 5, parents: ['REC'] };
  expect(await hover(at('A.cbl', 'TO IN-D|UE'))).toMatchObject({ name: 'IN-DUE', layout });
  expect(await hover(at('A.cbl', 'SETTLED|'))).toMatchObject({ declaration: '88 SETTLED VALUE 0.', layout });
  expect(await hover(at('CUST.cpy', '-D|UE'))).toMatchObject({ program: 'A', layout });
  expect(await hover(at('A.cbl', 'A|DD'))).toBeUndefined();
  expect((await hover(at('GAP.cbl', 'E|ARLY')))?.layout).toMatchObject({ offset: 0, length: 1 });
  expect((await hover(at('GAP.cbl', 'L|ATE')))?.layout).toMatchObject({ offset: undefined, length: 1 });
  expect((await hover(at('GAP.cbl', 'R|EC')))?.layout).toMatchObject({ length: undefined });
});

test.each([
  [at('A.cbl', 'TO |IN-DUE'), 'CUST.cpy:2'],
  [at('A.cbl', 'ADD |X'), 'A.cbl:10'],
  [at('A.cbl', 'PERFORM |FIRST'), 'A.cbl:12'],
  [at('A.cbl', 'COPY C|UST'), 'CUST.cpy:1'],
  [at('A.cbl', "CALL '|B'"), 'B.cbl:2'],
  [at('DAILY', 'PGM=|B'), 'B.cbl:2'],
  [at('GAP.cbl', 'COPY L|OST'), undefined],
])('the definition at %j is %s', async (position, expected) => {
  const { locations } = await (await openTestFolder(FILES)).request('source.definition', position);
  expect(places(locations)[0]).toBe(expected);
});

test('a built-in copybook can be reached and read, but not changed', async () => {
  const session = await openTestFolder(FILES);
  const [{ file, line }] = (await session.request('source.definition', at('B.cbl', 'SQLC|ODE'))).locations;
  const { text, readOnly } = await session.request('source.read', { path: file });
  expect([text.split('\n')[line - 1], readOnly]).toEqual([expect.stringContaining('SQLCODE'), true]);
  await expect(session.request('source.save', { path: file, text: '', version: '' })).rejects.toThrow();
});

test('references follow a copybook into every program, under each replaced name, and leave namesakes out', async () => {
  const session = await openTestFolder(FILES);
  for (const position of [at('B.cbl', 'DISPLAY |OUT'), at('CUST.cpy', '-D|UE')]) {
    const { references } = await session.request('source.references', position);
    expect(references).toMatchObject([
      { file: 'CUST.cpy', line: 2, declaration: true },
      { file: 'A.cbl', line: 13, writes: true, text: 'ADD X OF TWO TO IN-DUE' },
      { file: 'B.cbl', line: 10, writes: false },
    ]);
  }
});

test('the references of a program are its callers and steps, and of a copybook its COPY statements', async () => {
  const session = await openTestFolder(FILES);
  const found = async (position: ReturnType<typeof at>) =>
    places((await session.request('source.references', position)).references);
  expect(await found(at('B.cbl', 'ID. |B'))).toEqual(['B.cbl:2', 'A.cbl:14', 'DAILY:2']);
  expect(await found(at('B.cbl', 'COPY |CUST'))).toEqual(['CUST.cpy:1', 'A.cbl:8', 'B.cbl:7']);
});

test('unsaved text is what is navigated, checked and outlined', async () => {
  const session = await openTestFolder(FILES);
  await session.storeOutlines();
  const text = `${FILES['A.cbl'].replace('X(3)', 'X(10)')}NEW-STEP.\nDISPLAY NOWHERE.\n`;
  const { hover } = await session.request('source.hover', { ...at('A.cbl', 'TO |IN-DUE', text), text });
  expect(hover?.layout?.offset).toBe(16);
  const { diagnostics } = await session.request('source.diagnostics', { path: 'A.cbl', text });
  expect(diagnostics).toMatchObject([{ line: 17, severity: 'error' }]);

  const paragraphs = (nodes: readonly OutlineNode[]): string[] =>
    nodes.flatMap((node) => (node.kind === 'paragraph' ? node.name : paragraphs(node.children)));
  const { index, codebase } = session.context;
  expect(paragraphs(index.outline(codebase.source('A.cbl'))!.nodes)).toContain('FIRST-STEP');
  expect(paragraphs((await session.request('source.outline', { path: 'A.cbl' })).nodes)).not.toContain('NEW-STEP');
  expect(paragraphs((await session.request('source.outline', { path: 'A.cbl', text })).nodes)).toContain('NEW-STEP');
});

test('a fault in a copybook is listed once, and shown in the copybook', async () => {
  const session = await openTestFolder({ ...FILES, 'CUST.cpy': `${FILES['CUST.cpy']}       05 BAD PIC 9(X).\n` });
  const all = (await session.request('source.problems', {})).diagnostics.filter(({ severity }) => severity === 'error');
  expect(places(all)).toEqual(['CUST.cpy:4']);
  expect((await session.request('source.diagnostics', { path: 'CUST.cpy' })).diagnostics).toEqual(all);
});
