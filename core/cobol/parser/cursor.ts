// A position in a token list, with the small steps that all grammar rules are made of.
import type { Localized } from '../../text/localized.ts';
import { type Problem, problems } from '../messages.ts';
import type { Token } from '../model/index.ts';
import { isSymbol } from '../source/make-token.ts';

/** Abandons the current statement or entry. Whoever catches it reports the problem and finds a place to go on. */
export class ParseFailure extends Error {
  readonly token: Token;
  readonly problem: Problem;

  constructor(token: Token, problem: Problem) {
    super(problem.message.en);
    this.token = token;
    this.problem = problem;
  }
}

export function wordOf(token: Token): string {
  return token.kind === 'word' ? token.value : '';
}

export class Cursor {
  tokens: readonly Token[];
  position = 0;
  token: Token;
  /** The current token's key when it is a word, else empty. */
  word: string;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
    this.token = tokens[0];
    this.word = wordOf(this.token);
  }

  /** Never goes past the `end` token. */
  moveTo(position: number): void {
    this.position = Math.min(position, this.tokens.length - 1);
    this.token = this.tokens[this.position];
    this.word = wordOf(this.token);
  }

  advance(): Token {
    const { token } = this;
    this.moveTo(this.position + 1);
    return token;
  }

  previous(): Token {
    return this.tokens[Math.max(this.position - 1, 0)];
  }

  peek(distance: number): Token {
    return this.tokens[Math.min(this.position + distance, this.tokens.length - 1)];
  }

  wordAt(distance: number): string {
    return wordOf(this.peek(distance));
  }

  at(word: string): boolean {
    return this.word === word;
  }

  atPair(first: string, second: string): boolean {
    return this.word === first && this.wordAt(1) === second;
  }

  atKind(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  atSymbol(symbol: string): boolean {
    return isSymbol(this.token, symbol);
  }

  atSentenceEnd(): boolean {
    return this.token.kind === 'period' || this.token.kind === 'end';
  }

  accept(word: string, synonym?: string): boolean {
    if (this.word !== word && this.word !== synonym) return false;
    this.advance();
    return true;
  }

  acceptPair(first: string, second: string): boolean {
    if (!this.atPair(first, second)) return false;
    this.moveTo(this.position + 2);
    return true;
  }

  acceptSymbol(symbol: string): boolean {
    if (!this.atSymbol(symbol)) return false;
    this.advance();
    return true;
  }

  acceptPeriod(): boolean {
    if (!this.atKind('period')) return false;
    this.advance();
    return true;
  }

  /** Passes over optional words, each at most once and in this order. */
  skip(...words: string[]): void {
    for (const word of words) this.accept(word);
  }

  /** The position just after the parenthesis that closes the one at `open`, or of the sentence's end. */
  afterParentheses(open: number): number {
    let depth = 0;
    for (let position = open; ; position++) {
      const token = this.tokens[position];
      if (token.kind === 'period' || token.kind === 'end') return position;
      if (isSymbol(token, '(')) depth++;
      if (isSymbol(token, ')') && --depth === 0) return position + 1;
    }
  }

  /** The position just after the name at `start`, with its qualifiers, subscripts and reference modifier. */
  afterIdentifier(start: number): number {
    let position = start + 1;
    const last = this.tokens.length - 1;
    while (position < last - 1 && ['OF', 'IN'].includes(wordOf(this.tokens[position]))) position += 2;
    while (position < last && isSymbol(this.tokens[position], '(')) position = this.afterParentheses(position);
    return Math.min(position, last);
  }

  skipPastPeriod(): void {
    while (!this.atSentenceEnd()) this.advance();
    this.advance();
  }

  unexpected(wanted: Localized | string): ParseFailure {
    return new ParseFailure(this.token, problems.unexpected(wanted, this.atKind('end') ? '' : this.token.text));
  }

  expect(word: string, synonym?: string): void {
    if (!this.accept(word, synonym)) throw this.unexpected(word);
  }

  expectSymbol(symbol: string): void {
    if (!this.acceptSymbol(symbol)) throw this.unexpected(`"${symbol}"`);
  }
}
