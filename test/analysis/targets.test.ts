import { expect, test } from 'vitest';
import { estateOf, lines } from './support.ts';

const data = `01 T PIC X(8) VALUE 'PGM001'. 01 CHARS REDEFINES T. 05 C PIC X OCCURS 8.
01 NAMES PIC X(16) VALUE 'ONE     TWO'. 01 I PIC 99. 01 PP PROCEDURE-POINTER. 01 PT POINTER.`;

function edgesOf(procedure: string) {
  return estateOf({ 'P.cbl': { data, procedure } })
    .graph.outgoing('program:P')
    .map(({ kind, certainty, to }) => `${kind}${certainty === 'possible' ? '?' : ''} ${to.replace('program:', '')}`)
    .sort();
}

test.each([
  ['MOVE NAMES (9:8) TO T CALL T.', ['call TWO']],
  ['ACCEPT I MOVE NAMES (I:8) TO T CALL T.', ['call? unresolved:P.T']],
  ['ACCEPT I MOVE NAMES (1:I) TO T CALL T.', ['call? unresolved:P.T']],
  ["ACCEPT I MOVE '2' TO T (I:1) CALL T.", ['call? PGM001', 'call? unresolved:P.T']],
  ["ACCEPT I MOVE 'X' TO C (I) CALL T.", ['call? PGM001', 'call? XGM001', 'call? unresolved:P.T']],
  ["SET PT TO ADDRESS OF T CALL 'FILL' USING PT CALL T.", ['call FILL', 'call? PGM001', 'call? unresolved:P.T']],
  ["CALL T MOVE 'SECOND' TO T EXIT PROGRAM.", ['call? PGM001', 'call? SECOND']],
])('a name is certain only when nothing else can be there: %s', (procedure, edges) => {
  expect(edgesOf(procedure)).toEqual(edges);
});

test.each([
  ["EXEC CICS HANDLE ABEND PROGRAM('RESCUE') END-EXEC.", ['link RESCUE']],
  ["EXEC CICS LOAD PROGRAM('RATES') SET(PT) END-EXEC.", ['load RATES']],
  ["SET PP TO ENTRY 'RESCUE' CALL 'CEEHDLR' USING PP.", ['call CEEHDLR', 'load RESCUE']],
  ["SET PP TO ENTRY 'SUB' CALL PP.", ['call SUB']],
  ['EXEC SQL CALL APP.BALANCE (:T) END-EXEC.', ['call? BALANCE']],
  ['EXEC SQL EXECUTE IMMEDIATE :NAMES END-EXEC.', ['reads? unresolved:P.SQL', 'writes? unresolved:P.SQL']],
])('a dependency need not be a CALL or a table name: %s', (procedure, edges) => {
  expect(edgesOf(procedure)).toEqual(edges);
});

test('an assembler member supplies its sections and entries', () => {
  const { graph } = estateOf({
    'UTIL.asm': lines('DATECNV  CSECT', '         ENTRY ENT1,ENT2   TWO MORE', '*        ENTRY OLD', '         END'),
  });
  const files = ['UTIL', 'DATECNV', 'ENT1', 'ENT2', 'OLD'].map((name) => graph.node(`program:${name}`).file);
  expect(files).toEqual(['UTIL.asm', 'UTIL.asm', 'UTIL.asm', 'UTIL.asm', undefined]);
});
