// An opened folder as the feature layers see it: members by kind and name, read and bound on demand.
import type { Compilation, Program, SourceOptions } from '../cobol/model/index.ts';
import type { CharsetName, SourceFile } from '../text/source-file.ts';

export type MemberKind =
  | 'program'
  | 'copybook'
  | 'job'
  | 'procedure'
  | 'bms'
  | 'csd'
  | 'ddl'
  | 'dbd'
  | 'psb'
  | 'assembler'
  | 'pli'
  | 'control-cards'
  | 'other';

export interface Member {
  /** Relative to the opened folder, with `/`. */
  readonly path: string;
  /** The file's name, in upper case and without its extension. */
  readonly name: string;
  readonly kind: MemberKind;
  /** For a program member, the PROGRAM-IDs and ENTRY names that a CALL can reach. For BMS, its mapsets. */
  readonly entryNames: readonly string[];
}

export interface Codebase {
  /** In library order, which settles members that share a name. */
  readonly members: readonly Member[];
  /** What `compile` uses: the dialect, and a library of this codebase's copybooks. */
  readonly sourceOptions: SourceOptions;
  find(kind: MemberKind, name: string): Member | undefined;
  bytes(path: string): Uint8Array;
  source(path: string): SourceFile;
  /** Recent results are kept. */
  compile(path: string): Compilation;
  /** By PROGRAM-ID or ENTRY name, else by member name. */
  program(name: string): Program | undefined;
  /** The storage character set that the settings choose, or the default for this program's source. */
  charset(program: Program): CharsetName;
  /** The codebase as it would be with these files written, added or (for undefined) removed. Nothing is saved. */
  withChanges(changes: ReadonlyMap<string, Uint8Array | undefined>): Codebase;
}
