import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countSteps } from '../../core/reports/steps/count.ts';
import { encodeText } from '../../core/text/codec.ts';
import { fixed, program, snapshotOf } from './support.ts';

const count = (files: Record<string, string | Uint8Array>, options = {}) =>
  countSteps(snapshotOf(files).members, options);
const steps = (effective: number, comment: number, blank: number) => ({
  total: effective + comment + blank,
  effective,
  comment,
  blank,
});
const HEAD = fixed('IDENTIFICATION DIVISION.\nPROGRAM-ID. P.\nPROCEDURE DIVISION.\n');

test('any mix of lines is counted by the definition, whatever the sequence and tag columns hold', () => {
  const effective = [
    '     CONTINUE',
    'D    CONTINUE',
    "     DISPLAY '*>'",
    '     CONTINUE *> why',
    ' EJECT',
    'D',
    '-',
    ' * late',
  ];
  const classes = [effective, ['* a', '/', '*', '     *> b', '*日本語'], ['', '    ', '\u3000']];
  const line = fc.record({
    kind: fc.nat(2),
    pick: fc.nat(),
    numbered: fc.boolean(),
    tag: fc.constantFrom('', 'FIX01', '00000010'),
  });
  fc.assert(
    fc.property(fc.array(line, { maxLength: 25 }), fc.constantFrom('utf8', 'cp932'), (lines, encoding) => {
      const written = lines.map(({ kind, pick, numbered, tag }) => {
        const text = (numbered ? '123456' : '      ') + classes[kind][pick % classes[kind].length];
        return tag ? text.padEnd(72 - text.replace(/[ -~]/g, '').length) + tag : text;
      });
      const bytes = encodeText(HEAD + written.map((text) => `${text}\r\n`).join(''), encoding);
      const [code, comment, blank] = [0, 1, 2].map((kind) => lines.filter((each) => each.kind === kind).length);
      expect(count({ 'P.cbl': bytes }).programs[0]).toMatchObject(steps(code + 3, comment, blank));
    }),
    { seed: 10, numRuns: 150 },
  );
});

test('free format has no indicator column', () => {
  const text =
    '>>SOURCE FREE\nidentification division.\n*> note\n\nprogram-id. p.\nprocedure division.\n   *> more\n  goback.';
  expect(count({ 'p.cob': text }).programs[0]).toMatchObject(steps(5, 2, 1));
});

const NESTED = {
  'src/P.cbl': program('P', 'COPY ACT.\nCOPY GONE.\nGOBACK.', {
    data: '01 A.\nCOPY OUTER.\n01 B.\nCOPY OUTER.\nCOPY DFHAID.',
  }),
  'src/Q.cbl': program('Q', 'GOBACK.', { data: '01 A.\nCOPY INNER.' }),
  'copy/OUTER.cpy': fixed('*note\n05 X PIC X.\nCOPY INNER.\n'),
  'copy/INNER.cpy': fixed('05 Y PIC X.\n\n'),
  'copy/ACT.cpy': fixed('CONTINUE.\n*done\n'),
  'copy/SPARE.cpy': fixed('05 Z PIC X.\n'),
};

test('a COPY line is written in place, and its expansion is included once for each use', () => {
  const { programs, copybooks, folders } = count(NESTED);
  expect(programs[0]).toMatchObject({
    ...steps(21, 3, 2),
    included: 12,
    missingCopybooks: ['GONE'],
    parts: {
      written: steps(14, 0, 0),
      included: steps(7, 3, 2),
      declaration: steps(16, 2, 2),
      procedure: steps(5, 1, 0),
    },
  });
  expect(copybooks.map(({ name, total, uses, users, cumulative }) => [name, total, uses, users, cumulative])).toEqual([
    ['OUTER', 3, 2, ['P'], 6],
    ['INNER', 2, 3, ['P', 'Q'], 6],
    ['ACT', 2, 1, ['P'], 2],
    ['SPARE', 1, 0, [], 0],
  ]);
  expect(folders.map(({ folder, total, included }) => [folder, total, included])).toEqual([
    ['src', 23, 14],
    ['copy', 8, 0],
  ]);
});

test.each([
  [0, 0],
  [1, 8],
  [2, 12],
])('depth %i includes %i lines', (depth, included) => {
  expect(count(NESTED, { depth }).programs[0]).toMatchObject({ total: 14 + included, included });
});

test('the division changes inside a copybook, and again at the next program', () => {
  const text = fixed(
    'PROGRAM-ID. P.\nCOPY REST.\nGOBACK.\nEND PROGRAM P.\nPROGRAM-ID. Q.\nPROCEDURE DIVISION.\nGOBACK.\n',
  );
  const { parts } = count({ 'P.cbl': text, 'REST.cpy': fixed('DATA DIVISION.\nPROCEDURE DIVISION.\nCONTINUE.\n') })
    .programs[0];
  expect([parts.declaration.total, parts.procedure.total]).toEqual([4, 6]);
});

test('tags are subtotalled, and sequence numbers are gathered', () => {
  const tagged = (...tags: string[]) => tags.map((tag) => `${'           CONTINUE'.padEnd(72)}${tag}\n`).join('');
  const files = {
    'P.cbl': HEAD + tagged('H1504', 'H1504', '20190826'),
    'Q.cbl': HEAD + tagged('PAY00010', 'PAY00020', 'PAY00030', 'H1504'),
  };
  expect(count(files, { byTag: true }).tags!.map(({ tag, total, members }) => [tag, total, members])).toEqual([
    ['', 6, 2],
    ['20190826', 1, 1],
    ['H1504', 3, 2],
    ['PAY#####', 3, 1],
  ]);
});

test.each([
  ['job', `//J JOB\n//* note\n//S EXEC PGM=X\n//SYSIN DD *\n* data\n/*\n${' '.repeat(72)}00000070\n`, steps(5, 1, 1)],
  ['bms', '* note\nM        DFHMSD TYPE=MAP\n\n         END\n', steps(2, 1, 1)],
  ['assembler', 'A        CSECT\n.* macro note\n* note\n         BR    14   remark\n', steps(2, 2, 0)],
  [
    'pli',
    " A: PROC OPTIONS(MAIN);\n /* one\n\n    two */\n X = '/*'; /* tail\n more */ END;\n /* a */ /* b */\n",
    steps(3, 3, 1),
  ],
  ['ddl', "-- it's a note\nCREATE TABLE T (A INT); -- tail\n", steps(1, 1, 0)],
])('%s has its own comments', (kind, text, expected) => {
  expect(count({ M: text }).others).toMatchObject([{ kind, ...expected }]);
});
