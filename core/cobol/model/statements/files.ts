// Statements on files, sort work files and reports.
import type { DataItem, TableKey } from '../data.ts';
import type { Alphabet } from '../environment.ts';
import type { DataReference, Expression, RelationalOperator } from '../expression.ts';
import type { CobolFile, OpenMode, Report, ReportEntry } from '../file.ts';
import type { Handled, StatementBase } from './common.ts';
import type { ProcedureRange } from './control.ts';

export interface OpenStatement extends StatementBase {
  readonly kind: 'open';
  readonly files: readonly { readonly file: CobolFile; readonly mode: OpenMode; readonly reversed: boolean }[];
}

export interface CloseStatement extends StatementBase {
  readonly kind: 'close';
  readonly files: readonly { readonly file: CobolFile; readonly option: 'lock' | 'reel' | 'no-rewind' | undefined }[];
}

/** READ, and RETURN from a sort file. */
export interface ReadStatement extends StatementBase, Handled {
  readonly kind: 'read' | 'return';
  readonly file: CobolFile;
  /** Settled from the access mode and the phrases written. */
  readonly direction: 'next' | 'previous' | 'key';
  readonly into: DataReference | undefined;
  readonly key: DataItem | undefined;
}

export interface Advancing {
  readonly before: boolean;
  /** A count of lines, PAGE, or the device that a mnemonic names, such as C01. */
  readonly by: Expression | 'page' | { readonly kind: 'device'; readonly device: string };
}

/** WRITE, REWRITE, and RELEASE to a sort file. */
export interface WriteStatement extends StatementBase, Handled {
  readonly kind: 'write' | 'rewrite' | 'release';
  readonly file: CobolFile;
  readonly record: DataReference;
  readonly from: Expression | undefined;
  readonly advancing: Advancing | undefined;
}

export interface DeleteStatement extends StatementBase, Handled {
  readonly kind: 'delete';
  readonly file: CobolFile;
}

export interface StartStatement extends StatementBase, Handled {
  readonly kind: 'start';
  readonly file: CobolFile;
  readonly operator: RelationalOperator;
  /** May be a leading part of a record key. */
  readonly key: DataItem | undefined;
}

export interface SortStatement extends StatementBase {
  readonly kind: 'sort' | 'merge';
  readonly file: CobolFile;
  readonly keys: readonly TableKey[];
  readonly collatingSequence: Alphabet | undefined;
  readonly using: readonly CobolFile[];
  readonly giving: readonly CobolFile[];
  readonly inputProcedure: ProcedureRange | undefined;
  readonly outputProcedure: ProcedureRange | undefined;
}

export interface SortTableStatement extends StatementBase {
  readonly kind: 'sort-table';
  /** Subscripted for the enclosing tables only. */
  readonly table: DataReference;
  readonly keys: readonly TableKey[];
  readonly collatingSequence: Alphabet | undefined;
}

export interface ReportControlStatement extends StatementBase {
  readonly kind: 'initiate' | 'terminate';
  readonly reports: readonly Report[];
}

export interface GenerateStatement extends StatementBase {
  readonly kind: 'generate';
  readonly report: Report;
  /** Absent for summary reporting. */
  readonly detail: ReportEntry | undefined;
}

export interface SuppressStatement extends StatementBase {
  readonly kind: 'suppress';
}
