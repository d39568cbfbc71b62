// Where a statement, taken by itself, can send control.
import type { ExitStatement, ProcedureRange, ProcedureReference, Program, Statement } from '../../cobol/model/index.ts';
import { cicsCommandOf } from '../../mainframe/cics/command.ts';
import { sqlCommandOf } from '../../mainframe/sql/command.ts';

export interface Jumps {
  /** Whether control can go on to the next statement, or to the statement's own phrases. */
  readonly continues: boolean;
  /** Ranges that it runs and comes back from, in order: PERFORM, and the procedures of SORT and MERGE. */
  readonly performs: readonly ProcedureRange[];
  /** Where it can go without coming back: GO TO, and an SQL statement under WHENEVER. */
  readonly goesTo: readonly ProcedureReference[];
  /** Where it makes other statements go: the targets of ALTER and the labels of HANDLE. */
  readonly arms: readonly ProcedureReference[];
  /** What it can leave. `program` covers GOBACK, STOP RUN, an abend, and RETURN and XCTL in CICS. */
  readonly leaves: Exclude<ExitStatement['from'], 'plain'> | 'sentence' | undefined;
}

const ONWARD: Jumps = { continues: true, performs: [], goesTo: [], arms: [], leaves: undefined };
const ENDS: Jumps = { ...ONWARD, continues: false, leaves: 'program' };

/** The Language Environment and older run-time services that end the run. */
const ABEND_SERVICES = new Set(['CEE3ABD', 'CEE3AB2', 'ILBOABN0']);

export function jumpsOf(program: Program, statement: Statement): Jumps {
  switch (statement.kind) {
    case 'perform':
      return statement.range ? { ...ONWARD, performs: [statement.range] } : ONWARD;
    case 'sort':
    case 'merge':
      return { ...ONWARD, performs: [statement.inputProcedure, statement.outputProcedure].filter((range) => !!range) };
    case 'go-to':
      return { ...ONWARD, continues: !!statement.dependingOn, goesTo: statement.targets };
    case 'alter':
      return { ...ONWARD, arms: statement.changes.map(({ to }) => to) };
    case 'next-sentence':
      return { ...ONWARD, continues: false, leaves: 'sentence' };
    case 'exit': {
      if (statement.from === 'plain') return ONWARD;
      // EXIT PROGRAM does nothing in a main program, and any outermost program can be run as one.
      const mayBeMain = statement.from === 'program' && !program.parent && program.kind === 'program';
      return { ...ONWARD, continues: mayBeMain && program.parameters.length === 0, leaves: statement.from };
    }
    case 'stop-run':
    case 'goback':
      return ENDS;
    case 'call':
      return statement.target.kind === 'text' && ABEND_SERVICES.has(statement.target.text.trim()) ? ENDS : ONWARD;
    case 'exec-sql': {
      const { executable, whenever } = sqlCommandOf(statement, program);
      return executable && whenever.length > 0 ? { ...ONWARD, goesTo: whenever.map(({ label }) => label) } : ONWARD;
    }
    case 'exec-command': {
      if (statement.language !== 'CICS') return ONWARD;
      const { flow, checked, handlers, command } = cicsCommandOf(statement);
      if (flow === 'ends') return { ...ENDS, continues: checked && command !== 'ABEND' };
      return { ...ONWARD, arms: handlers.flatMap(({ label }) => label ?? []) };
    }
    default:
      return ONWARD;
  }
}
