// CICS resource definitions, and what an EXEC CICS command means.
import type { DataReference, ExecOption, Expression, ProcedureReference } from '../../cobol/model/index.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';

export interface CsdFile {
  readonly definitions: readonly CsdDefinition[];
  readonly diagnostics: readonly Diagnostic[];
}

/** `DEFINE TRANSACTION(T1) PROGRAM(P1)` has type TRANSACTION, name T1 and the attribute PROGRAM. */
export interface CsdDefinition {
  readonly type: string;
  readonly name: string;
  /** By full keyword in upper case: PROGRAM, DSNAME, GROUP. */
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly location: Location;
}

export type Access = 'create' | 'read' | 'update' | 'delete';

export interface CicsResource {
  readonly kind: 'program' | 'transaction' | 'map' | 'mapset' | 'file' | 'ts-queue' | 'td-queue' | 'container';
  /** A literal, or the data item that holds the name. */
  readonly name: Expression;
  /** Absent where the command transfers control or only positions. */
  readonly access: Access | undefined;
}

/** An exceptional condition and its RESP value. */
export interface CicsCondition {
  readonly name: string;
  readonly resp: number;
  /** The abend when nothing handles it. Absent where the default is to carry on. */
  readonly abend: string | undefined;
}

export interface CicsCommand {
  /** With the words that tell commands apart: `READ`, `SEND MAP`, `READQ TS`, `HANDLE CONDITION`. */
  readonly command: string;
  /** False for a command that is not in our table; its data operands then count as both read and written. */
  readonly known: boolean;
  /** By name, with synonyms settled: DATASET is FILE, and QNAME is QUEUE. */
  readonly options: ReadonlyMap<string, ExecOption>;
  readonly resources: readonly CicsResource[];
  /** Operands whose values the command takes. */
  readonly reads: readonly Expression[];
  /** Operands that the command may store into, RESP and RESP2 included. */
  readonly writes: readonly DataReference[];
  /** The record that goes out (FROM, COMMAREA) and the one that comes in (INTO, a LINK's COMMAREA). */
  readonly from: DataReference | undefined;
  readonly into: DataReference | undefined;
  /** `ends` never comes back when it succeeds: RETURN, XCTL, ABEND. */
  readonly flow: 'continues' | 'ends';
  /** What the command can raise besides NORMAL, the likeliest first. */
  readonly conditions: readonly CicsCondition[];
  /** RESP or NOHANDLE is present, so a condition neither jumps nor abends. */
  readonly checked: boolean;
  /** For HANDLE CONDITION, HANDLE AID and HANDLE ABEND: the condition, key or `LABEL`, and where it now goes. */
  readonly handlers: readonly { readonly name: string; readonly label: ProcedureReference | undefined }[];
}
