// MOVE, INITIALIZE, SET, and storage allocation.
import type { Category } from '../data.ts';
import type { Mnemonic } from '../environment.ts';
import type { DataReference, Expression, NamedCondition, RegisterOf } from '../expression.ts';
import type { StatementBase } from './common.ts';

export interface MoveStatement extends StatementBase {
  readonly kind: 'move';
  readonly value: Expression;
  readonly targets: readonly DataReference[];
}

export interface InitializeStatement extends StatementBase {
  readonly kind: 'initialize';
  readonly targets: readonly DataReference[];
  readonly replacing: readonly { readonly category: Category; readonly value: Expression }[];
  readonly withFiller: boolean;
  /** The categories named before TO VALUE. */
  readonly toValue: readonly Category[] | 'all' | undefined;
  readonly toDefault: boolean;
}

/** SET of indexes, integers, pointers and ADDRESS OF. */
export interface SetStatement extends StatementBase {
  readonly kind: 'set';
  readonly targets: readonly (DataReference | RegisterOf)[];
  /** `entry` is SET ... TO ENTRY, where the value names a program. */
  readonly mode: 'to' | 'up' | 'down' | 'entry';
  readonly value: Expression;
}

export interface SetConditionStatement extends StatementBase {
  readonly kind: 'set-condition';
  readonly conditions: readonly NamedCondition[];
  readonly value: boolean;
}

export interface SetSwitchStatement extends StatementBase {
  readonly kind: 'set-switch';
  readonly settings: readonly { readonly mnemonic: Mnemonic; readonly on: boolean }[];
}

export interface AllocateStatement extends StatementBase {
  readonly kind: 'allocate';
  /** One of `record` and `characters` is present. */
  readonly record: DataReference | undefined;
  readonly characters: Expression | undefined;
  readonly initialized: boolean;
  readonly returning: DataReference | undefined;
}

export interface FreeStatement extends StatementBase {
  readonly kind: 'free';
  readonly targets: readonly (DataReference | RegisterOf)[];
}
