// Jobs as the system would run them: procedures expanded, overrides applied and symbols replaced.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';
import type { SourceFile } from '../../text/source-file.ts';

/** Finds a cataloged procedure, an INCLUDE group, or the control cards that a DD names as `LIBRARY(MEMBER)`. */
export type JclLibrary = (kind: 'procedure' | 'include' | 'cards', name: string) => SourceFile | undefined;

export interface JclFile {
  readonly jobs: readonly Job[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Job {
  readonly name: string;
  readonly location: Location;
  /** The job ends as soon as one of these holds for a step that ran. */
  readonly cond: readonly CondTest[];
  readonly steps: readonly JobStep[];
  /** The procedures and INCLUDE groups that the job names. `file` is absent for one that was not found. */
  readonly uses: readonly JclUse[];
}

export interface JclUse {
  readonly kind: 'procedure' | 'include';
  readonly name: string;
  readonly file: string | undefined;
  readonly location: Location;
}

export interface JobStep {
  /** Unique in the job: `STEP`, or `STEP.PROCSTEP` inside a procedure. An unnamed or repeated one gets `#n`. */
  readonly name: string;
  /** The EXEC statement that names the program, which may lie in a procedure. */
  readonly location: Location;
  /** The job's own EXEC statement. */
  readonly jobLocation: Location;
  /** PGM=. Absent when the step calls a procedure that was not found. */
  readonly program: string | undefined;
  /** The innermost procedure that the step comes from, or the one that was not found. */
  readonly procedure: string | undefined;
  /** The application programs that run: PGM= itself, or those started through IKJEFT01, DFSRRC00 and the like. */
  readonly runs: readonly ProgramRun[];
  /** Without enclosing quotes or parentheses. */
  readonly parm: string | undefined;
  readonly cond: StepCond;
  /** The enclosing IF constructs, outermost first. */
  readonly guards: readonly Guard[];
  readonly dds: readonly Dd[];
}

export interface ProgramRun {
  readonly program: string;
  readonly via: 'pgm' | 'tso' | 'ims';
  readonly parm: string | undefined;
  readonly plan: string | undefined;
  readonly psb: string | undefined;
  readonly location: Location;
}

export type JclOperator = 'EQ' | 'NE' | 'GT' | 'GE' | 'LT' | 'LE';

/** Holds when `code operator rc` is true, for the named step or else for any earlier one. */
export interface CondTest {
  readonly code: number;
  readonly operator: JclOperator;
  /** A `JobStep.name`, or the name of a job step that calls a procedure. */
  readonly step: string | undefined;
}

export interface StepCond {
  /** The step is bypassed when any of these holds. */
  readonly tests: readonly CondTest[];
  readonly afterAbend: 'even' | 'only' | undefined;
}

export type IfExpression =
  | { readonly kind: 'rc'; readonly step: string | undefined; readonly operator: JclOperator; readonly code: number }
  | { readonly kind: 'abend' | 'run'; readonly step: string | undefined }
  | { readonly kind: 'abend-code'; readonly step: string | undefined; readonly code: string }
  | { readonly kind: 'not'; readonly operand: IfExpression }
  | { readonly kind: 'and' | 'or'; readonly left: IfExpression; readonly right: IfExpression };

export interface Guard {
  /** The same for every step of one IF construct, whose expression is evaluated once. */
  readonly id: number;
  readonly branch: 'then' | 'else';
  /** Absent when it could not be read. */
  readonly expression: IfExpression | undefined;
  readonly text: string;
  readonly location: Location;
}

export interface Dd {
  readonly name: string;
  readonly location: Location;
  /** More than one for a concatenation. */
  readonly parts: readonly DdPart[];
}

export type DdPart = DatasetPart | InlinePart | SysoutPart | DummyPart;

export interface Dcb {
  readonly recfm: string | undefined;
  readonly lrecl: number | undefined;
  readonly dsorg: string | undefined;
  /** The dataset whose attributes are copied, from LIKE= or DCB=name. */
  readonly like: string | undefined;
}

interface PartBase {
  readonly location: Location;
  readonly dcb: Dcb;
}

export type Disposition = 'KEEP' | 'DELETE' | 'CATLG' | 'UNCATLG' | 'PASS';

export interface DatasetPart extends PartBase {
  readonly kind: 'dataset';
  /** Without member or generation, with backward references resolved. A temporary one starts with `&&`. */
  readonly dsn: string;
  readonly member: string | undefined;
  /** The relative generation: 0, +1, -1. */
  readonly generation: number | undefined;
  readonly temporary: boolean;
  readonly status: 'NEW' | 'OLD' | 'SHR' | 'MOD';
  readonly normal: Disposition | undefined;
  readonly abnormal: Disposition | undefined;
}

export interface InlinePart extends PartBase {
  readonly kind: 'inline';
  readonly lines: readonly string[];
  /** The line of `location.file` that holds `lines[0]`. */
  readonly firstLine: number;
}

export interface SysoutPart extends PartBase {
  readonly kind: 'sysout';
  /** The output writer, such as INTRDR. */
  readonly writer: string | undefined;
}

export interface DummyPart extends PartBase {
  readonly kind: 'dummy';
}
