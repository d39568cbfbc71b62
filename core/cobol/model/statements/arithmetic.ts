// ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.
import type { Token } from '../../source/token.ts';
import type { DataReference, Expression } from '../expression.ts';
import type { Handled, StatementBase } from './common.ts';

export interface Receiver {
  readonly target: DataReference;
  /** The word ROUNDED, where it is written. */
  readonly rounded: Token | undefined;
}

/**
 * All five verbs in one form. `value` is worked out once. With no `operator` each receiver gets it (COMPUTE, GIVING);
 * with one, each receiver becomes `receiver operator value`. So `SUBTRACT A B FROM C` is `-` with the value A + B, and
 * `DIVIDE A INTO B GIVING C` has the value B / A.
 */
export interface ArithmeticStatement extends StatementBase, Handled {
  readonly kind: 'arithmetic';
  readonly verb: 'ADD' | 'SUBTRACT' | 'MULTIPLY' | 'DIVIDE' | 'COMPUTE';
  readonly operator: '+' | '-' | '*' | '/' | undefined;
  readonly value: Expression;
  readonly receivers: readonly Receiver[];
  /** When present, `value` is a division and there is one receiver. */
  readonly remainder: DataReference | undefined;
}

/** Two items that CORRESPONDING matches, each with its group's subscripts and span. */
export interface CorrespondingPair {
  readonly from: DataReference;
  readonly to: DataReference;
}

export interface CorrespondingStatement extends StatementBase, Handled {
  readonly kind: 'corresponding';
  readonly verb: 'MOVE' | 'ADD' | 'SUBTRACT';
  readonly from: DataReference;
  readonly to: DataReference;
  readonly pairs: readonly CorrespondingPair[];
  readonly rounded: Token | undefined;
}
