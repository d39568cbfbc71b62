// The parts that all statement families share.
import type { Spanned, Token } from '../../source/token.ts';
import type { Paragraph } from '../program.ts';
import type { Statement } from '../statement.ts';

export interface StatementBase extends Spanned {
  /** The position in `Program.statements`; -1 in the DATA DIVISION. */
  readonly id: number;
  /** The position of the enclosing paragraph in `Program.paragraphs`; -1 in the DATA DIVISION. */
  readonly paragraph: Paragraph['index'];
  /** The END-IF or like word, where one is written. */
  readonly terminator: Token | undefined;
}

/** Statements under a phrase. `first` is the phrase's opening word: ELSE, WHEN, AT, NOT. */
export interface Block extends Spanned {
  readonly statements: readonly Statement[];
}

export type HandlerKind = 'size-error' | 'at-end' | 'invalid-key' | 'overflow' | 'exception' | 'end-of-page';

/** A conditional phrase pair, such as AT END and NOT AT END. At least one of the two is written. */
export interface Handlers {
  readonly kind: HandlerKind;
  readonly on: Block | undefined;
  readonly notOn: Block | undefined;
}

export interface Handled {
  readonly handlers: Handlers | undefined;
}
