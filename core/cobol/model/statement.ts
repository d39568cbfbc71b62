// The union of all statements.
import type { Localized } from '../../text/localized.ts';
import type { DataReference } from './expression.ts';
import type { ArithmeticStatement, CorrespondingStatement } from './statements/arithmetic.ts';
import type * as calls from './statements/calls.ts';
import type { Handled, StatementBase } from './statements/common.ts';
import type * as control from './statements/control.ts';
import type { ExecCommandStatement, ExecSqlStatement } from './statements/exec.ts';
import type * as files from './statements/files.ts';
import type * as moves from './statements/moves.ts';
import type { InspectStatement, StringStatement, UnstringStatement } from './statements/strings.ts';

/**
 * A statement whose meaning is not known. It may read or write any of its references, and a run that reaches it stops.
 * - `unsupported`: valid COBOL that has no model here, such as XML PARSE.
 * - `invalid`: a syntax error.
 * - `missing`: the place of a copybook that could not be read.
 */
export interface OpaqueStatement extends StatementBase, Handled {
  readonly kind: 'opaque';
  readonly cause: 'unsupported' | 'invalid' | 'missing';
  /** The verb, such as `JSON GENERATE`, or the missing member's name. */
  readonly verb: string;
  readonly reason: Localized;
  readonly references: readonly DataReference[];
}

export type ExecStatement = ExecCommandStatement | ExecSqlStatement;

export type Statement =
  | ArithmeticStatement
  | CorrespondingStatement
  | moves.MoveStatement
  | moves.InitializeStatement
  | moves.SetStatement
  | moves.SetConditionStatement
  | moves.SetSwitchStatement
  | moves.AllocateStatement
  | moves.FreeStatement
  | control.IfStatement
  | control.EvaluateStatement
  | control.PerformStatement
  | control.GoToStatement
  | control.AlterStatement
  | control.SearchStatement
  | control.ExitStatement
  | control.StopStatement
  | control.SimpleStatement
  | StringStatement
  | UnstringStatement
  | InspectStatement
  | files.OpenStatement
  | files.CloseStatement
  | files.ReadStatement
  | files.WriteStatement
  | files.DeleteStatement
  | files.StartStatement
  | files.SortStatement
  | files.SortTableStatement
  | files.ReportControlStatement
  | files.GenerateStatement
  | files.SuppressStatement
  | calls.CallStatement
  | calls.InvokeStatement
  | calls.CancelStatement
  | calls.EntryStatement
  | calls.DisplayStatement
  | calls.AcceptStatement
  | ExecStatement
  | OpaqueStatement;
