import { describe, expect, test } from 'vitest';
import { guardsOf, inheritedGuardsOf } from '../../core/analysis/control/guards.ts';
import { controlFlowOf } from '../../core/analysis/control/index.ts';
import { metricsOf } from '../../core/analysis/metrics.ts';
import { bind, compileText, programText, type ProgramParts } from '../support/cobol.ts';
import { sequentialFiles } from './support.ts';

const DATA = '01 X PIC 9. 01 Y PIC 9. 01 R PIC S9(8) COMP.';

function transfers(procedure: string, parts: ProgramParts = {}) {
  const all = controlFlowOf(bind({ data: DATA, ...parts, procedure })).transfers();
  return all.filter(({ reachable }) => reachable).map(({ from, kind, to }) => `${from.name} ${kind} ${to.name}`);
}

/** The literals of the DISPLAY statements that cannot run. */
function dead(procedure: string, parts: ProgramParts = {}) {
  const program = bind({ data: DATA, ...parts, procedure });
  const unreached = program.statements.filter((statement) => !controlFlowOf(program).isReachable(statement));
  return unreached.flatMap((statement) => (statement.kind === 'display' ? [statement.last.value] : []));
}

describe('transfers', () => {
  test('a performed paragraph returns, and no edge follows GOBACK', () => {
    expect(transfers('M. PERFORM A. GOBACK. A. CONTINUE. B. CONTINUE.')).toEqual(['M perform A']);
  });

  test('THRU falls through inside its range only', () => {
    expect(transfers('M. PERFORM A THRU B. GOBACK. A. CONTINUE. B. EXIT. C. CONTINUE.')).toEqual([
      'M perform A',
      'A fall-through B',
    ]);
  });

  test('a paragraph that is both performed and fallen into does both', () => {
    expect(transfers('M. PERFORM A. A. CONTINUE. B. GOBACK.')).toEqual([
      'M perform A',
      'M fall-through A',
      'A fall-through B',
    ]);
  });

  test('ALTER adds its target to the GO TO', () => {
    expect(transfers('M. ALTER A TO PROCEED TO C. A. GO TO B. B. GOBACK. C. GOBACK.')).toEqual([
      'M fall-through A',
      'A go-to B',
      'A alter C',
    ]);
  });

  test('an I/O statement runs the declarative of its own file', () => {
    const procedure = `DECLARATIVES. D1 SECTION. USE AFTER ERROR PROCEDURE ON F. P1. CONTINUE.
      D2 SECTION. USE AFTER ERROR PROCEDURE ON G. P2. CONTINUE. END DECLARATIVES. S SECTION. M. OPEN INPUT F. GOBACK.`;
    expect(transfers(procedure, sequentialFiles({ F: '', G: '' })).filter((each) => each.includes('use'))).toHaveLength(
      1,
    );
    expect(
      dead(
        procedure.replace('P1. CONTINUE', "P1. DISPLAY 'f'").replace('P2. CONTINUE', "P2. DISPLAY 'g'"),
        sequentialFiles({ F: '', G: '' }),
      ),
    ).toEqual(['g']);
  });

  test('HANDLE CONDITION is reached from commands that can raise it and have no RESP', () => {
    const read = (more: string) => `EXEC CICS READ FILE('F') INTO(X) RIDFLD(Y) ${more} END-EXEC.`;
    const procedure = `M. EXEC CICS HANDLE CONDITION NOTFND(H) END-EXEC. A. ${read('')} B. ${read('RESP(R)')}
      EXEC CICS RETURN END-EXEC. H. GOBACK.`;
    expect(transfers(procedure)).toEqual(['M fall-through A', 'A handle H', 'A fall-through B']);
  });

  test('WHENEVER applies to the SQL that is written after it', () => {
    const procedure = `M. EXEC SQL COMMIT END-EXEC. EXEC SQL WHENEVER SQLERROR GO TO H END-EXEC.
      A. EXEC SQL DELETE FROM T END-EXEC. GOBACK. H. GOBACK.`;
    expect(transfers(procedure)).toEqual(['M fall-through A', 'A handle H']);
  });
});

test.each([
  ["M. PERFORM A. DISPLAY 'after'. A. STOP RUN.", ['after']],
  ["M. PERFORM A UNTIL X = 1. DISPLAY 'after'. GOBACK. A. STOP RUN.", []],
  [
    "M. PERFORM S. GOBACK. S SECTION. A. EXIT SECTION. DISPLAY 'a'. B. DISPLAY 'b'. T SECTION. DISPLAY 't'.",
    ['a', 'b', 't'],
  ],
  ["M. EXIT PARAGRAPH. DISPLAY 'm'. A. DISPLAY 'a'.", ['m']],
  ["M. IF X = 1 NEXT SENTENCE ELSE GOBACK END-IF DISPLAY 'skipped'. DISPLAY 'next'.", ['skipped']],
  ["M. PERFORM FOREVER IF X = 1 EXIT PERFORM END-IF END-PERFORM DISPLAY 'out'.", []],
  ["M. GO TO A DEPENDING ON X. DISPLAY 'other'. GOBACK. A. DISPLAY 'a'.", []],
  ["M. GOBACK. DISPLAY 'no'. ENTRY 'SECOND'. DISPLAY 'entered'.", ['no']],
  ["M. EXEC CICS XCTL PROGRAM('P') END-EXEC. DISPLAY 'after'.", ['after']],
  ["M. EXEC CICS XCTL PROGRAM('P') RESP(R) END-EXEC. DISPLAY 'failed'.", []],
  ["M. PERFORM A THRU AX. DISPLAY 'back'. GOBACK. B. GO TO AX. A. PERFORM B. STOP RUN. AX. EXIT. Z. STOP RUN.", []],
  ["M. PERFORM A THRU AX. Z. EXIT. Y. STOP RUN. A. PERFORM AX THRU Z. DISPLAY 'late'. AX. EXIT. E. STOP RUN.", []],
])('%s cannot reach %j', (procedure, expected) => {
  expect(dead(procedure)).toEqual(expected);
});

test('nothing is called unreachable when a procedure copybook is missing', () => {
  const [program] = compileText(
    programText({ procedure: 'M. COPY ABSENT. GOBACK. A. CONTINUE.' }),
    {},
    { format: 'free' },
  ).programs;
  expect(program.paragraphs.map(controlFlowOf(program).isReachable)).not.toContain(false);
});

describe('guards', () => {
  function guards(procedure: string, find = guardsOf) {
    const program = bind({ ...sequentialFiles({ F: '' }), data: DATA, procedure });
    return find(
      program,
      program.statements.find(({ kind }) => kind === 'display')!,
    ).map(({ text }) => text);
  }

  test.each([
    ['IF X = 1 CONTINUE ELSE DISPLAY X.', ['NOT (X = 1)']],
    ['IF X = 1 OR 2 IF Y = 1 GOBACK END-IF END-IF DISPLAY X.', ['NOT ((X = 1 OR X = 2) AND Y = 1)']],
    ['IF X = 1 GOBACK ELSE IF X = 2 GOBACK. DISPLAY X.', ['NOT (X = 1)', 'NOT (X = 2)']],
    ['EVALUATE X WHEN 1 GOBACK WHEN 2 CONTINUE END-EVALUATE DISPLAY X.', ['NOT (X = 1)']],
    ['EVALUATE X WHEN 1 CONTINUE WHEN OTHER GOBACK END-EVALUATE DISPLAY X.', ['X = 1']],
    ['IF X = 1 IF Y = 1 NEXT SENTENCE END-IF GOBACK END-IF. DISPLAY X.', []],
    ['IF X = 1 OR 2 IF Y > 3 DISPLAY X.', ['X = 1 OR X = 2', 'Y > 3']],
    ['EVALUATE X WHEN 1 CONTINUE WHEN 2 WHEN 3 DISPLAY X END-EVALUATE.', ['X = 2 OR X = 3']],
    ['EVALUATE TRUE WHEN X > 5 CONTINUE WHEN Y > 1 DISPLAY X END-EVALUATE.', ['NOT (X > 5)', 'Y > 1']],
    ['READ F NOT AT END DISPLAY X END-READ.', ['READ F NOT AT END']],
    ['IF X = 1 GOBACK END-IF DISPLAY X.', ['NOT (X = 1)']],
  ])('%s', (procedure, expected) => {
    expect(guards(procedure)).toEqual(expected);
  });

  test('are inherited from the only PERFORM, and not from one of several', () => {
    expect(guards('M. IF X = 1 PERFORM A UNTIL Y = 2. GOBACK. A. DISPLAY X.', inheritedGuardsOf)).toEqual([
      'X = 1',
      'UNTIL Y = 2',
    ]);
    expect(guards('M. IF X = 1 PERFORM A. PERFORM A. GOBACK. A. DISPLAY X.', inheritedGuardsOf)).toEqual([]);
  });
});

test('metrics count decisions, and an ELSE IF chain as one level', () => {
  const procedure = 'M. IF X = 1 GO TO M ELSE IF X = 2 PERFORM UNTIL Y = 1 ADD 1 TO Y END-PERFORM.';
  expect(metricsOf(bind({ data: DATA, procedure }))).toEqual({ statements: 5, complexity: 4, nesting: 2, goTos: 1 });
});
