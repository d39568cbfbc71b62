import { describe, expect, test } from 'vitest';
import { derivationsOf } from '../../core/analysis/derivations.ts';
import { fieldImpact } from '../../core/analysis/impact/field.ts';
import type { ProposedChange } from '../../core/analysis/impact/relayout.ts';
import { fieldsNamed } from '../../core/analysis/lookup.ts';
import { shapesOf } from '../../core/analysis/shapes.ts';
import { bind } from '../support/cobol.ts';
import { estateOf, job, lines, sequentialFiles } from './support.ts';

test('a derivation table looks through the buffer to the record that has fields', () => {
  const program = bind({
    ...sequentialFiles({ SRC: '05 KIND PIC X. 05 QTY PIC 99.', DST: '' }),
    data: `01 WORK PIC 999. 01 LINE-OUT. 05 O-KIND PIC X. 05 O-AMOUNT PIC 999. 05 O-MARK PIC X VALUE '*'. 05 O-SPARE PIC X.`,
    procedure: `READ SRC MOVE KIND TO O-KIND COMPUTE WORK = QTY * 2
      IF KIND = 'A' COMPUTE O-AMOUNT = WORK + 1 ELSE MOVE 0 TO O-AMOUNT END-IF MOVE LINE-OUT TO DST-REC WRITE DST-REC.`,
  });
  const [record, ...others] = derivationsOf(program);
  const rows = record.fields.map(({ name, offset, kind, assignments, inputs }) => {
    return [
      name,
      offset,
      kind,
      assignments.map(({ expression, conditions }) => [expression, ...conditions].join(' if ')),
      inputs,
    ];
  });
  expect([record.record, others]).toEqual(['LINE-OUT', []]);
  expect(rows).toEqual([
    ['O-KIND', 0, 'copied', ['KIND'], ['KIND']],
    ['O-AMOUNT', 1, 'computed', ["WORK + 1 if KIND = 'A'", "0 if NOT (KIND = 'A')"], ['QTY']],
    ['O-MARK', 4, 'constant', ["VALUE '*'"], []],
    ['O-SPARE', 5, 'never-set', [], []],
  ]);
});

describe('shapes', () => {
  const files = sequentialFiles({ F: '05 FK PIC X. 05 FV PIC 9.', G: '05 GK PIC X.', O: '' });
  const loop = (body: string) => `PERFORM UNTIL SAVED = 'Z' ${body} END-PERFORM.`;

  test.each([
    [loop('IF FK < GK READ F ELSE READ G END-IF'), ['matching']],
    [loop('READ F IF FK NOT = SAVED WRITE O-REC MOVE FK TO SAVED END-IF'), ['control-break']],
    [loop('READ F IF FV > 5 WRITE O-REC FROM F-REC END-IF'), ['extract']],
    [`READ G ${loop('READ F IF FK >= GK WRITE O-REC FROM F-REC END-IF')}`, ['extract']],
    [loop('READ F ADD 1 TO FV REWRITE F-REC'), ['update']],
    [loop('READ F WRITE O-REC FROM F-REC'), []],
    ["EXEC CICS RECEIVE MAP('M') INTO(SAVED) END-EXEC EXEC CICS SEND MAP('M') FROM(SAVED) END-EXEC.", ['dialogue']],
  ])('%s', (procedure, kinds) => {
    expect(shapesOf(bind({ ...files, data: '01 SAVED PIC X.', procedure })).map(({ kind }) => kind)).toEqual(kinds);
  });
});

describe('a proposed change', () => {
  const estate = estateOf({
    'CUST.cpy': lines(
      '       01 CUST.',
      '         05 CUST-ID PIC X(4).',
      '         05 ZIP PIC 9(5).',
      '         05 ZIP-PARTS REDEFINES ZIP PIC X(5).',
      '         05 TOWN PIC X(6).',
    ),
    'MAIN.cbl': {
      select: 'SELECT F ASSIGN TO F.',
      files: 'FD F. COPY CUST.',
      data: '01 NARROW PIC 9(5). 01 WIDE PIC 9(9). 01 HEAD PIC X(4).',
      procedure: lines(
        'OPEN OUTPUT F.',
        'MOVE ZIP TO NARROW.',
        'MOVE ZIP TO WIDE.',
        'MOVE CUST TO HEAD.',
        'DISPLAY CUST(10:2).',
        "CALL 'SAME' USING CUST.",
        "CALL 'OWN' USING CUST.",
        'WRITE CUST.',
      ),
    },
    'SAME.cbl': { linkage: 'COPY CUST.', using: 'CUST', procedure: 'MOVE 1 TO ZIP.' },
    'OWN.cbl': { linkage: '01 AREA-1 PIC X(15).', using: 'AREA-1' },
    'READER.cbl': { ...sequentialFiles({ F: '' }), procedure: 'OPEN INPUT F.' },
    'J.jcl': job(
      'J',
      'S1 EXEC PGM=MAIN',
      'F DD DSN=X.CUST,DISP=(NEW,CATLG),LRECL=15',
      'S2 EXEC PGM=READER',
      'F DD DSN=X.CUST,DISP=SHR',
    ),
  });
  const program = estate.codebase.program('MAIN')!;
  const impact = (change?: ProposedChange, field = 'ZIP') =>
    fieldImpact(estate, program, fieldsNamed(program, field)[0], { change, limit: 9 });
  const offsets = (change: ProposedChange) =>
    impact(change).shifted.map(({ name, newOffset, newLength }) => `${name} ${newOffset}+${newLength}`);

  test('moves the items after it', () => {
    expect(offsets({ picture: '9(7)' })).toEqual(['CUST 0+17', 'ZIP 4+7', 'TOWN 11+6']);
    expect(offsets({ picture: 'S9(11)', usage: 'comp-3' })).toEqual(['CUST 0+16', 'ZIP 4+6', 'TOWN 10+6']);
  });

  test('breaks overlays, narrow moves, positions, datasets and callees with a layout of their own', () => {
    expect(impact({ picture: '9(7)' }).consequences.map(({ kind, message }) => `${kind}: ${message.en}`)).toEqual(
      [
        'overlay: ZIP-PARTS',
        'move: NARROW (9(5)) cannot hold',
        'position: This picks bytes of CUST',
        'file: The layout of X.CUST',
        'file: This DD gives X.CUST LRECL=15',
        'file: READER uses X.CUST',
        'call: ZIP passes between MAIN and OWN',
      ].map((text) => expect.stringContaining(text)),
    );
  });

  test('without one, the uses in every program that has the copybook are listed', () => {
    const { programs, uses } = impact();
    expect(programs).toEqual(['MAIN', 'SAME']);
    expect(uses.filter(({ through }) => !through).map(({ text }) => text)).toEqual([
      'MOVE ZIP TO NARROW',
      'MOVE ZIP TO WIDE',
      'MOVE 1 TO ZIP',
    ]);
  });

  test('is refused when it is not COBOL', () => {
    expect(() => impact({ picture: '9(' })).toThrow('not a valid PICTURE');
    expect(() => impact({ picture: 'X(3)', usage: 'COMP-3' })).toThrow('needs a numeric PICTURE');
    expect(() => impact({ picture: 'X' }, 'CUST')).toThrow('is a group');
  });
});
