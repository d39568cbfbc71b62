// Statements that choose, repeat or jump.
import type { Spanned } from '../../source/token.ts';
import type { DataItem } from '../data.ts';
import type { Condition, DataReference, Expression } from '../expression.ts';
import type { ProcedureReference } from '../program.ts';
import type { Block, StatementBase } from './common.ts';

export interface IfStatement extends StatementBase {
  readonly kind: 'if';
  readonly condition: Condition;
  readonly then: Block;
  readonly else: Block | undefined;
}

/** One WHEN phrase: its subjects and objects spelled out as a condition, or a constant where ANY or TRUE settles it. */
export interface WhenPhrase extends Spanned {
  readonly condition: Condition | boolean;
}

/** Consecutive WHEN phrases that share a body. */
export interface WhenBranch {
  readonly phrases: readonly WhenPhrase[];
  readonly body: Block;
}

export interface EvaluateStatement extends StatementBase {
  readonly kind: 'evaluate';
  /** The subjects that are values. The phrases' relations share these nodes as their `left`. */
  readonly subjects: readonly Expression[];
  readonly branches: readonly WhenBranch[];
  readonly other: Block | undefined;
}

export interface ProcedureRange {
  readonly from: ProcedureReference;
  readonly thru: ProcedureReference | undefined;
}

export interface Varying {
  readonly variable: DataReference;
  readonly from: Expression;
  readonly by: Expression;
  readonly until: Condition;
}

export type Loop =
  | { readonly kind: 'times'; readonly count: Expression }
  | { readonly kind: 'until'; readonly testAfter: boolean; readonly condition: Condition }
  /** VARYING, then each AFTER. */
  | { readonly kind: 'varying'; readonly testAfter: boolean; readonly levels: readonly Varying[] }
  | { readonly kind: 'forever' };

/** Exactly one of `range` and `body` is present. */
export interface PerformStatement extends StatementBase {
  readonly kind: 'perform';
  readonly range: ProcedureRange | undefined;
  readonly body: Block | undefined;
  readonly loop: Loop | undefined;
}

export interface GoToStatement extends StatementBase {
  readonly kind: 'go-to';
  /** Empty for a bare GO TO that waits for an ALTER. */
  readonly targets: readonly ProcedureReference[];
  readonly dependingOn: DataReference | undefined;
}

export interface AlterStatement extends StatementBase {
  readonly kind: 'alter';
  readonly changes: readonly { readonly paragraph: ProcedureReference; readonly to: ProcedureReference }[];
}

export interface SearchStatement extends StatementBase {
  readonly kind: 'search';
  readonly all: boolean;
  readonly table: DataItem;
  /** The index that the search steps: the table's own one named by VARYING, else its first. */
  readonly index: DataItem;
  /** Any other VARYING item, stepped along with it. */
  readonly varying: DataReference | undefined;
  readonly atEnd: Block | undefined;
  readonly branches: readonly { readonly condition: Condition; readonly body: Block }[];
}

/** `plain` is the bare EXIT, which does nothing. */
export interface ExitStatement extends StatementBase {
  readonly kind: 'exit';
  readonly from: 'plain' | 'paragraph' | 'section' | 'perform' | 'perform-cycle' | 'program';
}

export interface StopStatement extends StatementBase {
  readonly kind: 'stop-run' | 'goback';
  readonly returning: Expression | undefined;
}

export interface SimpleStatement extends StatementBase {
  readonly kind: 'continue' | 'next-sentence';
}
