// EXEC blocks, with their COBOL names bound. What the commands mean is for core/mainframe to say.
import type { Token } from '../../source/token.ts';
import type { DataReference, Expression } from '../expression.ts';
import type { ProcedureReference } from '../program.ts';
import type { StatementBase } from './common.ts';

/** `MAP('M1')`, `INTO(WS-REC)` or a bare `ERASE`. The words of the command itself are options too. */
export interface ExecOption {
  readonly name: string;
  readonly token: Token;
  /** What stands between the parentheses; absent when there are none. */
  readonly tokens: readonly Token[] | undefined;
  /** Those tokens as an operand. Absent for a label, a DL/I segment or qualification, or a name that is not declared. */
  readonly value: Expression | undefined;
  /** For HANDLE CONDITION, HANDLE AID and HANDLE ABEND LABEL. */
  readonly label: ProcedureReference | undefined;
  /** The operands of a DL/I WHERE qualification, and the map record that a bare SEND or RECEIVE MAP implies. */
  readonly references: readonly DataReference[];
}

/** EXEC CICS and EXEC DLI. */
export interface ExecCommandStatement extends StatementBase {
  readonly kind: 'exec-command';
  readonly language: 'CICS' | 'DLI';
  readonly options: readonly ExecOption[];
}

export type SqlPart =
  | { readonly kind: 'token'; readonly token: Token }
  | {
      readonly kind: 'host';
      /** The first token after the colon. */
      readonly token: Token;
      /** Absent when the name is not declared. */
      readonly variable: DataReference | undefined;
      readonly indicator: DataReference | undefined;
    };

export interface ExecSqlStatement extends StatementBase {
  readonly kind: 'exec-sql';
  readonly parts: readonly SqlPart[];
  /** The target of WHENEVER ... GO TO. */
  readonly label: ProcedureReference | undefined;
}
