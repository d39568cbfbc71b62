// Conditional phrases, such as AT END and NOT ON SIZE ERROR.
import type { Block, HandlerKind, Handlers } from '../../model/index.ts';
import { wordOf } from '../cursor.ts';
import type { Parser } from '../parser.ts';
import { parseBlock } from '../statement.ts';

interface Phrase {
  readonly kind: HandlerKind;
  readonly negated: boolean;
  readonly length: number;
}

const KEYWORDS: ReadonlyMap<string, HandlerKind> = new Map([
  ['SIZE', 'size-error'],
  ['END', 'at-end'],
  ['INVALID', 'invalid-key'],
  ['OVERFLOW', 'overflow'],
  ['EXCEPTION', 'exception'],
  ['END-OF-PAGE', 'end-of-page'],
  ['EOP', 'end-of-page'],
]);

export function phraseAt(parser: Parser): Phrase | undefined {
  const negated = parser.at('NOT');
  let distance = negated ? 1 : 0;
  if (parser.wordAt(distance) === 'ON' || parser.wordAt(distance) === 'AT') distance++;
  const kind = KEYWORDS.get(parser.wordAt(distance));
  if (!kind) return undefined;
  const next = parser.wordAt(distance + 1);
  if ((kind === 'size-error' && next !== 'ERROR') || (kind === 'at-end' && next === 'PROGRAM')) return undefined;
  const twoWords = kind === 'size-error' || (kind === 'invalid-key' && next === 'KEY');
  return { kind, negated, length: distance + (twoWords ? 2 : 1) };
}

/** Whether the word appears before the sentence ends. */
export function wordAhead(parser: Parser, word: string): boolean {
  for (let position = parser.position; ; position++) {
    const token = parser.tokens[position];
    if (token.kind === 'period' || token.kind === 'end') return false;
    if (wordOf(token) === word) return true;
  }
}

/** Reads the phrases of whichever of `kinds` comes first. */
export function parseHandlers(parser: Parser, verb: string, ...kinds: HandlerKind[]): Handlers | undefined {
  let phrase = phraseAt(parser);
  if (!phrase || !kinds.includes(phrase.kind)) return undefined;
  const { kind } = phrase;
  // A nested statement may have phrases only if it has its own terminator. Otherwise a NOT phrase is the outer one's.
  if (phrase.negated && parser.openHandlers.includes(kind) && !wordAhead(parser, `END-${verb}`)) return undefined;
  let on: Block | undefined;
  let notOn: Block | undefined;
  parser.openHandlers.push(kind);
  for (; phrase?.kind === kind && !(phrase.negated ? notOn : on); phrase = phraseAt(parser)) {
    const first = parser.token;
    parser.moveTo(parser.position + phrase.length);
    if (phrase.negated) notOn = parseBlock(parser, first);
    else on = parseBlock(parser, first);
  }
  parser.openHandlers.pop();
  return { kind, on, notOn };
}
