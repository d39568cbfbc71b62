import { expect, test } from 'vitest';
import { compileCopybook } from '../../core/cobol/compile.ts';
import { bind, compileText, programText, sourceOf } from '../support/cobol.ts';

/** Each named item as `offset+size`. */
function layout(data: string) {
  const { items } = bind({ data }).compilation;
  return Object.fromEntries(
    items.filter((item) => item.nameToken).map((item) => [item.name, `${item.offset}+${item.size}`]),
  );
}

test.each([
  ['PIC S9(7)V99 COMP-3', 5],
  ['PIC 9(4) COMP-3', 3],
  ['PIC 9(4) COMP-6', 2],
  ['PIC S9(4) COMP', 2],
  ['PIC S9(5) BINARY', 4],
  ['PIC S9(10) COMP-5', 8],
  ['PIC 9(7) COMP-X', 3],
  ['PIC X(3) COMP-X', 3],
  ['BINARY-CHAR UNSIGNED', 1],
  ['COMP-1', 4],
  ['COMP-2', 8],
  ['USAGE POINTER', 4],
  ['PIC S9(3) SIGN LEADING SEPARATE', 4],
  ['PIC N(4)', 8],
  ['PIC G(4) DISPLAY-1', 8],
  ['VALUE "ABCあ"', 5],
])('%s takes %i bytes', (clauses, size) => {
  expect(layout(`01 A ${clauses}.`).A).toBe(`0+${size}`);
});

test('a group passes its USAGE and SIGN down', () => {
  expect(layout('01 G COMP-3. 05 A PIC 9(5). 05 B PIC 9 DISPLAY.')).toEqual({ G: '0+4', A: '0+3', B: '3+1' });
  expect(layout('01 G SIGN TRAILING SEPARATE. 05 A PIC S99. 05 B PIC 99.')).toEqual({ G: '0+5', A: '0+3', B: '3+2' });
});

test('REDEFINES overlays, and the next item follows the longer of the two', () => {
  expect(layout('01 G. 05 A PIC X(4). 05 B REDEFINES A PIC X(6). 05 C PIC X.')).toMatchObject({ B: '0+6', C: '6+1' });
});

test('records that redefine each other share an area as large as the largest', () => {
  const [first, second] = bind({ data: '01 A PIC X(4). 01 B REDEFINES A PIC X(9).' }).records.slice(-2);
  expect(second.area).toBe(first.area);
  expect(first.area.size).toBe(9);
});

test('nested tables multiply', () => {
  const data = '01 G. 05 R OCCURS 3. 10 K PIC XX. 10 C PIC X(5) OCCURS 4. 05 Z PIC X.';
  expect(layout(data)).toEqual({ G: '0+67', R: '0+22', K: '0+2', C: '2+5', Z: '66+1' });
});

test('SYNC adds slack before an item and at the end of each occurrence', () => {
  const data = '01 G. 05 A PIC X. 05 T OCCURS 2. 10 B PIC X. 10 C PIC S9(9) COMP SYNC. 10 D PIC XX.';
  expect(layout(data)).toEqual({ G: '0+25', A: '0+1', T: '1+12', B: '1+1', C: '4+4', D: '8+2' });
});

test('RENAMES covers a range', () => {
  expect(layout('01 G. 05 A PIC X. 05 B PIC XX. 05 C PIC XXX. 66 R RENAMES B THRU C.').R).toBe('1+5');
});

test('a level 78 constant can size a PICTURE and a table', () => {
  expect(layout('78 N VALUE 3. 78 M VALUE N * 2. 01 G. 05 A PIC X(N) OCCURS M.').G).toBe('0+18');
});

test('a file is variable when its records differ, unless a clause fixes it', () => {
  const file = (clause: string) =>
    bind({ select: 'SELECT F ASSIGN TO UT-S-INFILE.', files: `FD F ${clause}. 01 A PIC X(5). 01 B PIC X(9).` })
      .files[0];
  expect(file('')).toMatchObject({ variable: true, minLength: 5, maxLength: 9, assignment: { ddName: 'INFILE' } });
  expect(file('RECORDING MODE F')).toMatchObject({ variable: false, minLength: 9, maxLength: 9 });
  expect(file('RECORD VARYING FROM 2 TO 20')).toMatchObject({ variable: true, minLength: 2, maxLength: 20 });
});

test('a record with a missing copybook in it is marked incomplete', () => {
  const { items } = compileText(programText({ data: '01 G. 05 A PIC X. COPY GONE. 01 H PIC X.' }));
  expect(items.filter((item) => item.incomplete).map((item) => item.name)).toEqual(['G']);
});

test('a copybook written for REPLACING lays out on its own', () => {
  const text = '       05 :P:-DATE.\n          10 :P:-YEAR PIC 9(4).\n          10 X-:P:-2 PIC 99.\n';
  const { items, diagnostics } = compileCopybook(sourceOf(text, 'D.cpy'));
  expect(diagnostics).toEqual([]);
  const named = items.filter((item) => item.nameToken).map((item) => `${item.name} ${item.offset}+${item.size}`);
  expect(named).toEqual([':P:-DATE 0+6', ':P:-YEAR 0+4', 'X-:P:-2 4+2']);
});
