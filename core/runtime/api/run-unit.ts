// Loading and running programs: options, instrumentation and limits.
import type {
  ClassCondition,
  CobolFile,
  Condition,
  Expression,
  OpenMode,
  NamedCondition,
  Paragraph,
  Procedure,
  Program,
  RelationCondition,
  SignCondition,
  Statement,
} from '../../cobol/model/index.ts';
import type { CharsetName } from '../../text/source-file.ts';
import type { Abend, Outcome, StackEntry } from './outcome.ts';
import type { Field, Frame, Memory, Ports, Storage } from './ports.ts';

export type ProgramNode = Statement | Condition | Expression;

/** What the lowering builds in. Each costs time only when it is on. */
export interface Instrumentation {
  /** Counts statements and branches. */
  readonly coverage?: boolean;
  /** Calls `Hooks.comparison`. */
  readonly comparisons?: boolean;
  /** Calls `Hooks.move`. */
  readonly moves?: boolean;
  /** Calls `Hooks.paragraph`, and allows `RunRequest.stubs`. */
  readonly paragraphs?: boolean;
  /** Calls `Hooks.statement`. */
  readonly statements?: boolean;
}

export interface RunUnitOptions {
  readonly charset: CharsetName;
  /** Finds what CALL, LINK and XCTL name, by PROGRAM-ID or ENTRY name. Answers are kept. */
  readonly findProgram?: (name: string) => Program | undefined;
  readonly instrument?: Instrumentation;
  /**
   * With `record`, a subscript or reference modification outside its declared range goes through, as it does on the
   * host without SSRANGE, so long as the bytes lie within the record. The default is `declared`.
   */
  readonly ranges?: 'declared' | 'record';
  /** Leaves out the counting of steps, for speed. No step or time limit, and no cancellation, can then stop a loop. */
  readonly unmetered?: boolean;
  /**
   * Runs a mutant: each key is lowered as if it were its value. A new statement keeps the `id` and `paragraph` of the
   * one that it replaces; to delete one, replace it with CONTINUE.
   */
  readonly substitutions?: ReadonlyMap<ProgramNode, ProgramNode>;
}

export interface Operand {
  /** Absent for arithmetic, numeric literals and figurative constants, which the condition itself shows. */
  readonly field: Field | undefined;
  /** The nearest double, when the comparison is numeric. */
  readonly number: number | undefined;
}

/** One simple condition that has just been evaluated. The fields are live, so copy what must be kept. */
export interface Comparison {
  readonly program: Program;
  readonly statement: Statement;
  readonly condition: RelationCondition | ClassCondition | SignCondition | NamedCondition;
  readonly left: Operand;
  /** Only for a relation. */
  readonly right: Operand | undefined;
  readonly result: boolean;
}

export type Arrival = 'entry' | 'perform' | 'go-to' | 'fall-through';

export interface ActiveStatement {
  readonly frame: Frame;
  readonly statement: Statement;
}

/** A run that is waiting for a hook to return. */
export interface PausedRun {
  /** How many PERFORMs and CALLs are active, for stepping over and out. */
  readonly depth: number;
  /** The current statement, then each PERFORM and CALL that led to it. */
  activeStatements(): ActiveStatement[];
  stack(): StackEntry[];
  /** Ends the run with the cause `cancelled`. */
  cancel(): never;
}

/** Hooks are synchronous: a debugger blocks inside `statement`. The time limit keeps running, so it should set none. */
export interface Hooks {
  /** Before each statement. */
  statement?(statement: Statement, frame: Frame, run: PausedRun): void;
  /** On entering each paragraph. `from` is the statement last begun, absent at the start of a run. */
  paragraph?(paragraph: Paragraph, arrival: Arrival, from: Statement | undefined, frame: Frame): void;
  comparison?(comparison: Comparison): void;
  /** After a MOVE, READ INTO or WRITE FROM whose sender is a data item. */
  move?(from: Field, to: Field): void;
  /** Under `ranges: 'record'`, the abend that a reference would have caused. */
  outOfRange?(abend: Abend): void;
  /** Polled every few thousand steps. */
  cancelled?(): boolean;
}

export interface Limits {
  /** A step is a PERFORM, a turn of a loop, a GO TO or a CALL. Unlimited when absent. */
  readonly steps?: number;
  readonly milliseconds?: number;
  /** Programs' storage, ALLOCATE and sort work. 1 GiB when absent. */
  readonly memoryBytes?: number;
  /** DISPLAY text and records written. Unlimited when absent. */
  readonly outputBytes?: number;
}

export interface RunRequest {
  readonly program: Program;
  /** An ENTRY name to start at. */
  readonly entry?: string;
  /** Performs just this paragraph or section. LINKAGE records that have no storage are given some. */
  readonly procedure?: Procedure;
  readonly thru?: Procedure;
  /** Whether a GO TO out of `procedure` is followed. Otherwise it ends the run as `left`. */
  readonly followGoTo?: boolean;
  /** Storage for each of `program.parameters`. The program changes it in place. */
  readonly parameters?: readonly (Storage | undefined)[];
  /** Called once storage is initialised and parameters are bound, before the first statement. */
  readonly prepare?: (frame: Frame) => void;
  /** Files to open through the port before the first statement, for a procedure that expects them open. */
  readonly open?: ReadonlyMap<CobolFile, OpenMode>;
  /** Procedures whose statements are replaced by a callback. Needs `Instrumentation.paragraphs`. */
  readonly stubs?: ReadonlyMap<Procedure, (frame: Frame) => void>;
  readonly ports?: Ports;
  readonly hooks?: Hooks;
  readonly limits?: Limits;
  /** The numbers of the external switches that are on. */
  readonly switches?: readonly number[];
}

/** Counts since the last reset, by `Statement.id` and by `Branch.id`. The arrays are live. */
export interface Coverage {
  readonly statements: Uint32Array;
  readonly branches: Uint32Array;
}

/** Programs that run together. Lowering happens once, on first use; keep the unit and `reset` it between cases. */
export interface RunUnit {
  readonly memory: Memory;
  /** Lowers the program if need be. Its fields can be read and set before and after a run. */
  load(program: Program): Frame;
  /** Files left open are closed at the end. Storage stays as the run left it. Only a port's own exception escapes. */
  run(request: RunRequest): Outcome;
  /** Puts every loaded program back in its initial state, and clears coverage and allocated storage. */
  reset(): void;
  coverage(program: Program): Coverage;
}
