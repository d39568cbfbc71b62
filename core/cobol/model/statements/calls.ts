// Statements that reach other programs and the console.
import type { DataReference, Expression } from '../expression.ts';
import type { Parameter } from '../program.ts';
import type { Handled, StatementBase } from './common.ts';

export interface Argument {
  readonly by: 'reference' | 'content' | 'value';
  readonly value: Expression;
}

export interface CallStatement extends StatementBase, Handled {
  readonly kind: 'call';
  readonly target: Expression;
  readonly arguments: readonly Argument[];
  readonly returning: DataReference | undefined;
}

export interface InvokeStatement extends StatementBase, Handled {
  readonly kind: 'invoke';
  /** An object reference, or a keyword operand holding SELF, SUPER or a class's external name. */
  readonly object: Expression;
  readonly method: Expression;
  readonly arguments: readonly Argument[];
  readonly returning: DataReference | undefined;
}

export interface CancelStatement extends StatementBase {
  readonly kind: 'cancel';
  readonly targets: readonly Expression[];
}

export interface EntryStatement extends StatementBase {
  readonly kind: 'entry';
  readonly name: string;
  readonly parameters: readonly Parameter[];
}

/** Also stands for `STOP literal`, which shows the literal on the console. */
export interface DisplayStatement extends StatementBase, Handled {
  readonly kind: 'display';
  readonly values: readonly Expression[];
  /** The system's name for the device, with any mnemonic resolved: SYSOUT, SYSERR, CONSOLE, ENVIRONMENT-NAME. */
  readonly device: string;
  readonly noAdvancing: boolean;
}

export interface AcceptStatement extends StatementBase, Handled {
  readonly kind: 'accept';
  readonly target: DataReference;
  /** DATE, DATE YYYYMMDD, DAY, DAY YYYYDDD, DAY-OF-WEEK, TIME, ENVIRONMENT, or a device such as SYSIN. */
  readonly from: string;
  /** The variable's name, for FROM ENVIRONMENT. */
  readonly name: Expression | undefined;
}
