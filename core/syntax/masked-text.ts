// Lays phrases out in the columns that the grammar's scanner insists on, keeping the way back to the source.
import type { Token } from '../cobol/source/token.ts';
import type { Word } from './phrase.ts';

const NEW_LINE = '\n       ';
const SHOWN_NEW_LINE = ' '.repeat(NEW_LINE.length);
/** The scanner skips a word that starts after this column. */
const LAST_COLUMN = 70;
const PREFERRED_COLUMN = 45;
/** The grammar reads such pairs as NOT EQUAL and OR < as one token, which a line end would break. */
const JOINS_NEXT = new Set(['NOT', 'AND', 'OR', 'EQUAL', 'LESS', 'GREATER']);

/** The index of the last of some ascending numbers that is no more than a value, or -1. */
function lastAtOrBefore(numbers: readonly number[], value: number): number {
  let [low, high] = [-1, numbers.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (numbers[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export class MaskedText {
  readonly masked: string;
  readonly words: Word[] = [];
  private readonly starts: number[] = [];
  private readonly phraseStarts: number[] = [];

  constructor(phrases: readonly (readonly Word[])[]) {
    let masked = '';
    for (const phrase of phrases) {
      this.phraseStarts.push(masked.length);
      let column = Infinity;
      let before = '';
      for (const word of phrase) {
        const breaks = column >= LAST_COLUMN || (column > PREFERRED_COLUMN && word.spaced && !JOINS_NEXT.has(before));
        const gap = breaks ? NEW_LINE : word.spaced || JOINS_NEXT.has(before) ? ' ' : '';
        column = (breaks ? NEW_LINE.length - 1 : column + gap.length) + word.masked.length;
        this.words.push(word);
        this.starts.push(masked.length + gap.length);
        masked += gap + word.masked;
        before = word.masked;
      }
    }
    this.masked = `${masked}\n`;
  }

  /** The same text with each word as it really is, at the same offsets. */
  shown(): string {
    let text = '';
    for (const [index, word] of this.words.entries())
      text += SHOWN_NEW_LINE.slice(0, this.starts[index] - text.length) + word.shown;
    return `${text} `;
  }

  /** The index of the first word that starts at or after an offset. */
  wordFrom(offset: number): number {
    return lastAtOrBefore(this.starts, offset - 1) + 1;
  }

  phraseAt(offset: number): number {
    return Math.max(0, lastAtOrBefore(this.phraseStarts, offset));
  }

  /** The first and last real tokens between two offsets. */
  span(start: number, end: number): { first: Token; last: Token } | undefined {
    let [from, to] = [this.wordFrom(start), this.wordFrom(end) - 1];
    while (from <= to && !this.words[from].token) from++;
    while (from <= to && !this.words[to].token) to--;
    const [first, last] = from <= to ? [this.words[from].token, this.words[to].token] : [];
    return first && last && { first, last };
  }
}
