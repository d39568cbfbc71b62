// IMS databases and program views, and what a DL/I request means.
import type { DataReference, Expression } from '../../cobol/model/index.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';
import type { Access } from '../cics/model.ts';

export interface ImsFile {
  readonly databases: readonly Dbd[];
  readonly psbs: readonly Psb[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Dbd {
  readonly name: string;
  /** HIDAM, HDAM, INDEX, GSAM and so on. */
  readonly access: string;
  readonly ddNames: readonly string[];
  /** Parents before their children. */
  readonly segments: readonly DbdSegment[];
  readonly location: Location;
}

export interface DbdSegment {
  readonly name: string;
  readonly parent: string | undefined;
  /** The most, for a variable-length segment. */
  readonly bytes: number;
  readonly fields: readonly DbdField[];
  readonly location: Location;
}

export interface DbdField {
  readonly name: string;
  /** From 1. */
  readonly start: number;
  readonly bytes: number;
  /** C, P, X, F or H. */
  readonly type: string;
  readonly sequence: 'unique' | 'multiple' | undefined;
  readonly location: Location;
}

export interface Psb {
  readonly name: string;
  /** CMPAT=YES: a batch program gets an I/O PCB first. */
  readonly compatible: boolean;
  readonly pcbs: readonly Pcb[];
  readonly location: Location;
}

export interface Pcb {
  readonly name: string | undefined;
  /** DB, GSAM or TP. */
  readonly type: string;
  readonly database: string | undefined;
  readonly processingOptions: string;
  readonly segments: readonly string[];
  readonly location: Location;
}

/** An EXEC DLI command, or a call of CBLTDLI, AIBTDLI or CEETDLI. */
export interface DliRequest {
  /** GU, GN, GNP, GHU, ISRT, REPL, DLET, CHKP, SCHD. Absent when a call's function code is not a constant. */
  readonly function: string | undefined;
  readonly access: Access | undefined;
  /** Outermost first; the last is the one acted on. For a call, from the VALUE of each search argument. */
  readonly segments: readonly string[];
  /** The PCB mask of a call, or the PCB number of a command. */
  readonly pcb: Expression | undefined;
  readonly psb: Expression | string | undefined;
  readonly reads: readonly Expression[];
  readonly writes: readonly DataReference[];
  readonly from: DataReference | undefined;
  readonly into: DataReference | undefined;
  /** The status codes that can come back besides blanks: in DIBSTAT, or in bytes 11 and 12 of the PCB mask. */
  readonly statuses: readonly string[];
}
