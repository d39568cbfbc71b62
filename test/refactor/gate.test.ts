import { describe, expect, test } from 'vitest';
import { changedCodebase } from '../../core/refactor/change-set.ts';
import { checkChange } from '../../core/refactor/gate/gate.ts';
import { parseSuite } from '../../core/testing/format/suite-file.ts';
import { createHarness } from '../../core/testing/harness.ts';
import { runTest } from '../../core/testing/run-test.ts';
import { codebaseOf } from '../support/codebase.ts';
import { fixed, program } from './support.ts';

const FILES: Record<string, string> = {
  'MAIN.cbl': program(
    `WORKING-STORAGE SECTION.
01 RATE PIC V99 VALUE .08.
01 SHARED PIC X EXTERNAL.
01 G1.
   05 K1 PIC X VALUE 'A'.
01 G2.
   05 K2 PIC X VALUE 'B'.
LINKAGE SECTION.
COPY ARGS.`,
    `
P1.
*    tax
    COMPUTE TAX ROUNDED = AMOUNT * RATE
    IF AMOUNT > 73519
        ADD 1 TO TAX
    END-IF
    MOVE CORR G1 TO G2
    DISPLAY G2
D>    DISPLAY RATE
    GOBACK.
UNUSED.
    MOVE 1 TO TAX.`,
    { using: 'ARGS' },
  ),
  'ARGS.cpy': fixed('01 ARGS.\n   05 AMOUNT PIC 9(7).\n   05 TAX PIC 9(7).\n   05 FILLER PIC X(4).'),
  'RUN.jcl': '//RUN JOB\n//S1 EXEC PGM=MAIN\n',
};

function verify(from: string | RegExp, to: string, files = FILES) {
  const codebase = codebaseOf(files);
  const changes = Object.entries(files)
    .filter(([, text]) => text.replace(from, to) !== text)
    .map(([path, text]) => ({ path, before: Buffer.from(text), after: Buffer.from(text.replace(from, to)) }));
  expect(changes).not.toEqual([]);
  const { verdict, files: results } = checkChange(codebase, changes, { runs: 1000, seconds: 1000 });
  const reasons = [...new Set(results.flatMap((file) => file.reasons.map(({ code }) => code)))];
  return { verdict, reasons, results, codebase, after: changedCodebase(codebase, changes) };
}

test.each([
  ['a rename', /AMOUNT/g, '金額'],
  ['a comment', '*    tax', '*    the tax'],
  ['layout and case', 'ADD 1 TO TAX', 'add  1 to tax'],
])('%s is proven', (_, from, to) => expect(verify(from, to).verdict).toBe('proven'));

test.each([
  ['another way to say it', 'ADD 1 TO TAX', 'COMPUTE TAX = 1 + TAX'],
  ['the same boundary', '> 73519', '>= 73520'],
  ['naming a FILLER', 'FILLER', 'SPARE'],
  ['removing dead code', /^ +UNUSED[^]*/m, ''],
])('%s is tested', (_, from, to) => {
  const { verdict, results } = verify(from, to);
  expect(verdict).toBe('tested');
  expect(results[0].tests).toBeGreaterThan(0);
  expect(results[0].reachedLines).toBe(results[0].changedLines);
});

test.each([
  ['> to >=', '> 73519', '>= 73519'],
  ['a dropped ROUNDED', ' ROUNDED', ''],
  ['a VALUE', '.08', '.09'],
  ['a moved END-IF', /( +ADD 1 TO TAX\n)( +END-IF\n)/, '$2$1'],
  ['a rename that makes a CORRESPONDING pair', 'K2', 'K1'],
  ['a PICTURE in a copybook', 'TAX PIC 9(7)', 'TAX PIC 9(6)V9'],
])('%s differs, with a test that passes only before', (_, from, to) => {
  const { verdict, results, codebase, after } = verify(from, to);
  expect(verdict).toBe('differs');
  const [testCase] = parseSuite('input.test.yaml', Buffer.from(results[0].differences[0].input)).suite.tests;
  const outcomes = [codebase, after].map(
    (version) => runTest(createHarness(version, version.program('MAIN')!), testCase).differences.length === 0,
  );
  expect(outcomes).toEqual([true, false]);
});

test('a difference that shows only after a page of records is found', () => {
  const head = 'ENVIRONMENT DIVISION.\nINPUT-OUTPUT SECTION.\nFILE-CONTROL.\n    SELECT F ASSIGN TO F1.';
  const data = 'FILE SECTION.\nFD F.\n01 R PIC X.\nWORKING-STORAGE SECTION.\n01 N PIC 9(4) VALUE 0.';
  const procedure =
    "    OPEN INPUT F.\nP1. READ F AT END GOBACK.\n    ADD 1 TO N\n    IF N > 60 DISPLAY 'PAGE' MOVE 0 TO N.\n    GO TO P1.";
  expect(verify('ADD 1', 'ADD 2', { 'MAIN.cbl': program(data, procedure, { head }) }).verdict).toBe('differs');
});

describe('unverified', () => {
  test.each([
    ['not-reached', 'MOVE 1 TO TAX', 'MOVE 2 TO TAX'],
    ['new-error', 'ADD 1 TO TAX', 'ADD 1 TO TAKS'],
    ['layout-changed', 'SHARED', 'OTHER-NAME'],
    ['uncompiled-code', 'DISPLAY RATE', 'DISPLAY TAX'],
    ['not-a-program', 'PGM=MAIN', 'PGM=IEFBR14'],
  ])('%s', (code, from, to) => expect(verify(from, to)).toMatchObject({ verdict: 'unverified', reasons: [code] }));

  test('a name that JSON GENERATE emits', () => {
    const files = { 'MAIN.cbl': program('01 G.\n   05 K1 PIC 9.\n01 T PIC X(50).', '    JSON GENERATE T FROM G.') };
    expect(verify('K1', 'K2', files)).toMatchObject({ verdict: 'unverified', reasons: ['emitted-name'] });
  });

  test('a clause that no run can observe', () => {
    const head = 'ENVIRONMENT DIVISION.\nINPUT-OUTPUT SECTION.\nFILE-CONTROL.\n    SELECT F ASSIGN TO F1.';
    const files = {
      'MAIN.cbl': program('FILE SECTION.\nFD F BLOCK CONTAINS 10 RECORDS.\n01 R PIC X.', '    OPEN OUTPUT F CLOSE F.', {
        head,
      }),
    };
    expect(verify('10', '20', files)).toMatchObject({ verdict: 'unverified', reasons: ['interface-changed'] });
  });
});

test('a change to SQL text is never proven or tested', () => {
  const files = {
    'MAIN.cbl': program(
      'EXEC SQL INCLUDE SQLCA END-EXEC.\n01 K1 PIC X.',
      '    EXEC SQL DELETE FROM T WHERE C = :K1 END-EXEC.',
    ),
  };
  expect(verify('C =', 'D =', files).verdict).toBe('differs');
});
