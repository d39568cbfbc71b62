import { expect, test } from 'vitest';
import { programHeader } from '../../core/reports/spec/header.ts';
import { sourceOf } from '../support/cobol.ts';
import { openTestFolder } from '../support/workbench.ts';
import { fixed, program, rowsOf } from './support.ts';

async function specOf(procedure: string, parts: Parameters<typeof program>[2] = {}, files = {}) {
  const session = await openTestFolder({ 'P.cbl': program('P', procedure, parts), ...files });
  return session.request('reports.document', { kind: 'program', name: 'p' });
}

test('each PERFORM and CALL has the conditions that guard it', async () => {
  const procedure = `MAIN.
    IF A = 1 PERFORM ONE ELSE PERFORM TWO
       IF A > 5 CALL 'SUB' USING A END-IF END-IF.
    PERFORM ONE THRU TWO UNTIL A = 9.
    GOBACK.\nONE. CONTINUE.\nTWO. ADD 1 TO A.\nDEAD. PERFORM ONE.`;
  const rows = rowsOf(await specOf(procedure, { data: '01 A PIC 9.' }), 'calls');
  expect(rows.map((row) => [row.In, row.Verb, row.Target, row.Conditions, row['Arguments or repetition']])).toEqual([
    ['MAIN', 'PERFORM', 'ONE', 'A = 1', ''],
    ['MAIN', 'PERFORM', 'TWO', 'NOT (A = 1)', ''],
    ['MAIN', 'CALL', 'SUB', 'NOT (A = 1)\nA > 5', 'A'],
    ['MAIN', 'PERFORM', 'ONE', '', 'THRU TWO\nUNTIL A = 9'],
    ['DEAD', 'PERFORM', 'ONE', '(never runs)', ''],
  ]);
});

test('the tree follows PERFORM, GO TO and falling through, and ends on recursion', async () => {
  const procedure = `M SECTION. PERFORM X.\nN SECTION. IF A = 1 GO TO Z. GOBACK.\nX SECTION.\nX1. PERFORM Y. GO TO X9.\nX9. EXIT.
Y SECTION. IF A = 2 PERFORM X.\nZ SECTION. STOP RUN.\nD SECTION. CONTINUE.`;
  const rows = rowsOf(await specOf(procedure, { data: '01 A PIC 9.' }), 'structure');
  expect(
    rows.map((row) => `${row.Level} ${row['Section or paragraph']} ${row['Reached by']} ${row.Note}`.trim()),
  ).toEqual([
    '0 M Entry',
    '1 X PERFORM',
    '2 Y PERFORM',
    '3 X PERFORM Shown above',
    '0 N Falls through',
    '1 Z GO TO',
    '0 D Never runs',
  ]);
});

test('layouts, code lists, derivations and CRUD, with the names of the glossary', async () => {
  const files = `FD OUT-FILE.\n01 REC.
 05 KBN PIC X.\n  88 OPEN-ONE VALUE '1' '3' THRU '5'.
 05 AMOUNT PIC S9(5)V99 COMP-3 OCCURS 3.
 05 CODE-X PIC X(4).\n 05 CODE-N REDEFINES CODE-X PIC 9(4).`;
  const procedure = "OPEN OUTPUT OUT-FILE. MOVE '1' TO KBN. WRITE REC. GOBACK.";
  const glossary = { 'glossary.csv': 'name,japanese\nKBN,区分\n' };
  const spec = await specOf(procedure, { select: 'SELECT OUT-FILE ASSIGN TO OUTDD.', files }, glossary);
  expect(
    rowsOf(spec, 'layouts').map((row) => [
      row.Name,
      row['Japanese name'],
      row.Offset,
      row.Bytes,
      row.Occurs,
      row.Redefines,
    ]),
  ).toEqual([
    ['REC', '', '0', '17', '', ''],
    ['KBN', '区分', '0', '1', '', ''],
    ['AMOUNT', '', '1', '4', '3', ''],
    ['CODE-X', '', '13', '4', '', ''],
    ['CODE-N', '', '13', '4', '', 'CODE-X'],
  ]);
  expect(rowsOf(spec, 'codes')).toMatchObject([
    { Field: 'KBN', Values: "'1', '3' THRU '5'", 'Condition name': 'OPEN-ONE' },
  ]);
  expect(rowsOf(spec, 'derivations')[0]).toMatchObject({ Field: 'KBN', How: 'Constant', From: "'1'" });
  expect(rowsOf(spec, 'io')).toMatchObject([{ 'DD name': 'OUTDD', Opened: 'OUTPUT', 'Record length': '17' }]);
  expect(rowsOf(spec, 'crud')).toMatchObject([{ C: 'C', R: '', U: '', D: '' }]);
});

test('a missing copybook is said first, and no offset after it is guessed', async () => {
  const spec = await specOf('GOBACK.', { data: '01 R.\n05 A PIC X.\nCOPY GONE.\n05 B PIC X.' });
  expect(spec.chapters[0].blocks[0]).toMatchObject({ kind: 'warning', text: expect.stringContaining('GONE') });
  expect(rowsOf(spec, 'layouts').at(-1)).toMatchObject({ Name: 'B', Offset: '?' });
});

test('the header gives fields, a description and history, without the frame or the licence', () => {
  const text = fixed(`*****************
* 処理概要 ：売上を   *
*            集計する。 *
* 作成日   ：1989/02/20
*----------------
* Copyright Example Ltd.
* Used under terms.
*
* Runs each night.
* 変更履歴
* 平成9年4月1日 税率変更
*      五パーセント
* ２００３／０４／０７ 与信
IDENTIFICATION DIVISION.
PROGRAM-ID. P.
AUTHOR. YAMADA.
PROCEDURE DIVISION.
* dates look like 2020-01-31
*    MOVE 20200131 TO A
* ADD 2019.08.26 START
    GOBACK.
`);
  expect(programHeader(sourceOf(text), undefined, 1, Infinity)).toEqual({
    fields: [
      ['処理概要', '売上を\n集計する。'],
      ['作成日', '1989/02/20'],
      ['AUTHOR', 'YAMADA.'],
    ],
    description: 'Runs each night.',
    history: [
      { date: '平成9年4月1日', text: '税率変更\n五パーセント', line: 11 },
      { date: '２００３／０４／０７', text: '与信', line: 13 },
      { date: '2019.08.26', text: 'ADD START', line: 20 },
    ],
  });
});

test("a job's flow lists what each step reads and writes", async () => {
  const session = await openTestFolder({
    P: program('P', 'OPEN INPUT F. GOBACK.', { select: 'SELECT F ASSIGN TO INDD.', files: 'FD F.\n01 R PIC X.' }),
    NIGHT: `//N JOB\n//S1 EXEC PGM=SORT\n//SORTIN DD DSN=A.RAW,DISP=SHR\n//SORTOUT DD DSN=A.SORTED,DISP=(NEW,PASS)
//S2 EXEC PGM=P\n//INDD DD DSN=A.SORTED,DISP=OLD\n//S3 EXEC GONE\n`,
  });
  const flow = await session.request('reports.document', { kind: 'job', name: 'night' });
  expect(rowsOf(flow, 'steps').slice(0, 2)).toMatchObject([
    { Step: 'S1', Runs: 'SORT', Reads: 'A.RAW', Writes: 'A.SORTED' },
    { Step: 'S2', Runs: 'P', Reads: 'INDD: A.SORTED', Writes: '' },
  ]);
  expect(flow.chapters[0].blocks[0]).toMatchObject({ kind: 'warning', text: expect.stringContaining('GONE') });
});

test('a job with too many datasets for one page draws its steps, and still lists every dataset', async () => {
  const dds = (step: number) => [1, 2, 3, 4].map((dd) => `//D${dd} DD DSN=A.S${step}.D${dd},DISP=SHR\n`).join('');
  const steps = Array.from({ length: 20 }, (_, step) => `//S${step} EXEC PGM=P\n${dds(step)}`);
  const session = await openTestFolder({ BIG: `//N JOB\n${steps.join('')}` });
  const flow = await session.request('reports.document', { kind: 'job', name: 'BIG' });
  expect(flow.chapters[1].blocks).toMatchObject([
    { text: expect.stringContaining('80 uses') },
    { diagram: { nodes: { length: 21 } } },
  ]);
  expect(JSON.stringify(rowsOf(flow, 'steps')).match(/A\.S\d+\.D\d/g)).toHaveLength(80);
});

test('a paragraph that its own section performs is shown only under that PERFORM', async () => {
  const rows = rowsOf(await specOf("M SECTION. PERFORM LOG. GOBACK.\nLOG. CALL 'SUB'.\nOLD. CONTINUE."), 'structure');
  expect(rows.map((row) => `${row.Level} ${row['Section or paragraph']} ${row['Reached by']}`)).toEqual([
    '0 M Entry',
    '1 LOG PERFORM',
    '2 SUB CALL',
    '0 OLD Never runs',
  ]);
});
