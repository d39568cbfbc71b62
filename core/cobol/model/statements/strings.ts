// STRING, UNSTRING and INSPECT.
import type { DataReference, Expression } from '../expression.ts';
import type { Handled, StatementBase } from './common.ts';

export interface StringStatement extends StatementBase, Handled {
  readonly kind: 'string';
  /** No delimiter means DELIMITED BY SIZE. */
  readonly sources: readonly { readonly value: Expression; readonly delimiter: Expression | undefined }[];
  readonly into: DataReference;
  readonly pointer: DataReference | undefined;
}

export interface UnstringReceiver {
  readonly target: DataReference;
  readonly delimiterIn: DataReference | undefined;
  readonly countIn: DataReference | undefined;
}

export interface UnstringStatement extends StatementBase, Handled {
  readonly kind: 'unstring';
  readonly source: Expression;
  readonly delimiters: readonly { readonly value: Expression; readonly all: boolean }[];
  readonly receivers: readonly UnstringReceiver[];
  readonly pointer: DataReference | undefined;
  readonly tallying: DataReference | undefined;
}

export interface InspectBounds {
  readonly before: Expression | undefined;
  readonly after: Expression | undefined;
}

export interface InspectMatch extends InspectBounds {
  readonly mode: 'characters' | 'all' | 'leading' | 'first' | 'trailing';
  /** Absent for CHARACTERS. */
  readonly pattern: Expression | undefined;
}

export interface InspectStatement extends StatementBase {
  readonly kind: 'inspect';
  readonly subject: Expression;
  readonly tallying: readonly (InspectMatch & { readonly counter: DataReference })[];
  readonly replacing: readonly (InspectMatch & { readonly by: Expression })[];
  readonly converting: (InspectBounds & { readonly from: Expression; readonly to: Expression }) | undefined;
}
