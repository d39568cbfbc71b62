import { describe, expect, test } from 'vitest';
import type { Procedure, Program, Statement } from '../../core/cobol/model/index.ts';
import { branchesOf, createRunUnit, type CicsPort, type ProgramNode } from '../../core/runtime/index.ts';
import { bind } from '../support/cobol.ts';
import { bytesOf, run, textOf } from './support.ts';

const paragraph = (program: Program, name: string) => program.paragraphs.find((each) => each.name === name)!;
const first = <Kind extends Statement['kind']>(program: Program, kind: Kind) =>
  program.statements.find((each) => each.kind === kind) as Extract<Statement, { kind: Kind }>;

const program = bind({
  data: '01 N PIC 9 VALUE 0. 88 FULL-1 VALUE 2. 01 X PIC X VALUE "A".',
  procedure: `MAIN-1. PERFORM STEP-1 2 TIMES EVALUATE N WHEN 1 CONTINUE WHEN 2 WHEN 3 DISPLAY "TWO" END-EVALUATE GO TO LAST-1.
    STEP-1. ADD 1 TO N ON SIZE ERROR CONTINUE END-ADD IF FULL-1 MOVE N TO X.
    LAST-1. DISPLAY N.`,
});

test('coverage counts statements and branches until reset, which also restores storage', () => {
  const { unit, value } = run(program, { instrument: { coverage: true } });
  const { branches, statements } = unit.coverage(program);
  expect(branchesOf(program).map(({ id, kind }) => `${kind} ${branches[id]}`)).toEqual([
    'loop 2',
    'exit 1',
    'when 0',
    'when 1',
    'no-match 0',
    'on 0',
    'not-on 2',
    'then 1',
    'else 1',
  ]);
  expect(statements[first(program, 'arithmetic').id]).toBe(2);
  unit.reset();
  expect([value('N'), Math.max(...branches, ...statements)]).toEqual(['0', 0]);
});

test('hooks see comparisons, moves and arrivals', () => {
  const seen: string[] = [];
  run(program, {
    instrument: { comparisons: true, moves: true, paragraphs: true },
    hooks: {
      paragraph: ({ name }, arrival) => seen.push(`${arrival} ${name}`),
      comparison: ({ left, right, result }) =>
        seen.push(`${left.field!.item!.name}=${left.number} ${right?.number} ${result}`),
      move: (from, to) => seen.push(`${from.item!.name}>${to.item!.name}`),
    },
  });
  expect(seen).toEqual([
    'entry MAIN-1',
    'perform STEP-1',
    'N=1 undefined false',
    'perform STEP-1',
    'N=2 undefined true',
    'N>X',
    'N=2 1 false',
    'N=2 2 true',
    'go-to LAST-1',
  ]);
});

test('the statement hook can see the stack, change a field and cancel', () => {
  const stacks: string[] = [];
  const { abend, value } = run(program, {
    instrument: { statements: true },
    hooks: {
      statement(statement, frame, paused) {
        if (statement.kind === 'move') paused.cancel();
        if (statement.kind !== 'if') return;
        stacks.push(
          `${paused.depth} ${paused
            .stack()
            .map((entry) => entry.paragraph)
            .join()} ${frame.test(statement.condition)}`,
        );
        frame.find('N')!.set(2);
      },
    },
  });
  expect([stacks, abend!.cause, value('X')]).toEqual([['1 STEP-1,MAIN-1 false'], 'cancelled', 'A']);
});

test('one paragraph can be run, and others stubbed', () => {
  const alone = run(program, { procedure: paragraph(program, 'STEP-1'), prepare: (frame) => frame.find('N')!.set(6) });
  expect([alone.ending, alone.value('N')]).toEqual(['completed', '7']);
  const stubs = new Map<Procedure, () => void>([[paragraph(program, 'STEP-1'), () => undefined]]);
  const stubbed = run(program, { procedure: paragraph(program, 'MAIN-1'), stubs, instrument: { paragraphs: true } });
  expect([stubbed.ending, stubbed.leftFor, stubbed.value('N')]).toEqual(['left', 'LAST-1', '0']);
});

test('a mutant runs beside its original, even in a paragraph that is written out in its loop', () => {
  const looping = bind({
    data: '01 N PIC 9 COMP VALUE 0.',
    procedure: 'PERFORM P 3 TIMES DISPLAY N STOP RUN. P. ADD 1 TO N.',
  });
  const { value } = first(looping, 'arithmetic');
  const substitutions = new Map<ProgramNode, ProgramNode>([[value, { ...value, unscaled: 2n } as ProgramNode]]);
  expect([run(looping).output, run(looping, { substitutions }).output, run(looping).output]).toEqual([
    '3\n',
    '6\n',
    '3\n',
  ]);
});

test('a literal that looks like JavaScript stays text', () => {
  const text = '`${process.exit(3)}`*/);//';
  expect(run({ procedure: `DISPLAY "${text}" CALL "${text}" ON EXCEPTION CONTINUE.` }).output).toBe(`${text}\n`);
});

describe('ports', () => {
  test('the call port gets live fields and sets the return code', () => {
    const { value, returnCode } = run(
      { data: '01 L PIC S9(4) COMP.', procedure: 'CALL "SERVICE" USING L BY CONTENT "AB".' },
      {
        ports: {
          call: {
            call({ name, arguments: [length, text], setReturnCode }) {
              length!.set(name === 'SERVICE' && text!.text() === 'AB' ? 32_000 : 0);
              setReturnCode(8);
              return undefined;
            },
          },
        },
      },
    );
    expect([value('L'), returnCode]).toEqual(['32000', 8]);
  });

  test('WHENEVER jumps out of a PERFORM', () => {
    const sql = bind({
      procedure: `EXEC SQL WHENEVER SQLERROR GO TO FAILED END-EXEC PERFORM P DISPLAY "ON" STOP RUN.
        P. EXEC SQL COMMIT END-EXEC. FAILED. DISPLAY "FAILED" GOBACK.`,
    });
    const target = paragraph(sql, 'FAILED');
    const { output } = run(sql, {
      ports: { sql: { execute: ({ statement }) => (statement.label ? undefined : { kind: 'go-to', target }) } },
    });
    expect(output).toBe('FAILED\n');
  });

  test('LINK and XCTL give fresh storage, RETURN ends a level, and HANDLE ABEND resumes', () => {
    const online = (name: string, procedure: string) =>
      bind({ name, data: '01 N PIC 9 VALUE 0.', procedure: `ADD 1 TO N DISPLAY "${name}" N. ${procedure}` });
    const main = online(
      'A',
      `EXEC CICS HANDLE ABEND LABEL(SAVED) END-EXEC
      PERFORM 2 TIMES EXEC CICS LINK PROGRAM("B") END-EXEC END-PERFORM EXEC CICS ABEND END-EXEC DISPLAY "PAST".
      SAVED. DISPLAY "SAVED" EXEC CICS RETURN END-EXEC.`,
    );
    const called = [
      online('B', 'EXEC CICS XCTL PROGRAM("C") END-EXEC DISPLAY "PAST".'),
      online('C', 'EXEC CICS RETURN END-EXEC DISPLAY "PAST".'),
    ];
    const cics: CicsPort = {
      execute({ statement: { options }, operand, link }) {
        const named = () => operand(options[1].value!).text();
        if (options[0].name === 'LINK') link(named(), []);
        if (options[0].name === 'XCTL') return { kind: 'xctl', program: named(), parameters: [] };
        if (options[0].name === 'ABEND') return { kind: 'abend', code: 'ABCD' };
        return options[0].name === 'RETURN' ? { kind: 'return' } : undefined;
      },
      recover: ({ code }) => (code === 'ABCD' ? paragraph(main, 'SAVED') : undefined),
    };
    expect(run(main, { called, ports: { cics } })).toMatchObject({
      ending: 'return',
      output: 'A1\nB1\nC1\nB1\nC1\nSAVED\n',
    });
  });

  test('foreign storage can be walked from address 0', () => {
    const low = bytesOf('\0\0\0\x06..JOB');
    const { output } = run(
      {
        linkage: '01 ROOT. 05 NEXT-1 POINTER. 01 NAME-1 PIC X(3).',
        procedure: 'SET ADDRESS OF NAME-1 TO NEXT-1 DISPLAY NAME-1.',
      },
      { ports: { foreignStorage: (offset) => ({ bytes: low, offset }) } },
    );
    expect(output).toBe('JOB\n');
  });

  test('parameters are changed in place', () => {
    const bytes = bytesOf('..1');
    const adder = bind({ linkage: '01 P PIC 9.', using: 'P', procedure: 'ADD 1 TO P EXIT PROGRAM. ADD 1 TO P.' });
    createRunUnit({ charset: 'latin1' }).run({ program: adder, parameters: [{ bytes, offset: 2 }] });
    expect(textOf(bytes)).toBe('..2');
  });
});
