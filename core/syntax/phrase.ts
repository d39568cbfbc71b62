// The text that the grammar is given, as words that each remember the token that they stand for.
import type { Token } from '../cobol/source/token.ts';

export interface Word {
  /** What the grammar reads. */
  readonly masked: string;
  /** What a query's predicates read. It has the same length. */
  readonly shown: string;
  readonly spaced: boolean;
  /** Absent for a word that is only there because the grammar needs it. */
  readonly token: Token | undefined;
}

/** Where a phrase can stand, which lets it be tried alone. A `frame` is in a form that the grammar always reads. */
export type Setting = 'frame' | 'division' | 'configuration' | 'select' | 'environment' | 'file' | 'item' | 'statement';

/** A header, an entry, or a statement up to the next verb. */
export interface Phrase {
  readonly setting: Setting;
  readonly words: readonly Word[];
  /** What stands in when the grammar cannot read the words, to keep the structure around them. */
  readonly fallback: readonly Word[];
}

/** Other spellings of words that the grammar knows. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['<>', '!='],
  ['NULLS', 'NULL'],
  ['ZEROES', 'ZERO'],
  ['ZEROS', 'ZERO'],
  ['EQUALS', 'EQUAL'],
  ['DISPLAY-1', 'NATIONAL'],
  ['PROCEDURE-POINTER', 'POINTER'],
  ['FUNCTION-POINTER', 'POINTER'],
  ...[...'12345X'].map((form): [string, string] => [`COMPUTATIONAL-${form}`, `COMP-${form}`]),
]);

const PLAIN_WORD = /^(?!SW-\d$)(?:[A-Z][A-Z\d-]*|\d[\d-]*[A-Z][A-Z\d-]*)$/;
const PLAIN_PICTURE = /^(?:[AXBVZP()\d$/,.*+-]|CR|DB)*(?:[AXBVZP)\d$/*+-]|CR|DB)$|^(?:N(?:\(\d+\))?)+$|^S[9PV()\d]+$/;

function masks(token: Token, masked: string, shown: string): Word {
  return { masked, shown: shown.padEnd(masked.length), spaced: token.spaced, token };
}

/** A name that the grammar cannot take for anything else. */
export function nameWord(token: Token): Word {
  return masks(token, 'Q'.repeat(Math.max(1, token.value.length)), token.value);
}

/** Another word in a token's place. */
export function wordAs(token: Token, text: string): Word {
  return { masked: text, shown: text, spaced: true, token };
}

export function wordOf(token: Token): Word {
  const { kind, value, text, prefix } = token;
  if (kind === 'string') {
    const lead = prefix === 'X' || prefix === 'N' ? prefix : '';
    return masks(token, `${lead}'${' '.repeat(Math.max(0, text.length - lead.length - 2))}'`, text);
  }
  if (kind === 'picture') return masks(token, PLAIN_PICTURE.test(value) ? value : '*'.repeat(value.length), value);
  if (kind === 'number')
    return masks(
      token,
      value.replace(/E.*/i, (exponent) => '0'.repeat(exponent.length)),
      value,
    );
  const synonym = SYNONYMS.get(value);
  if (synonym) return masks(token, synonym.padEnd(value.length), value);
  return kind === 'word' && !PLAIN_WORD.test(value) ? nameWord(token) : masks(token, value, value);
}

/** Words that stand for no token. */
export function added(text: string): Word[] {
  return text.split(' ').map((word) => ({ masked: word, shown: word, spaced: word !== '.', token: undefined }));
}

export function frame(...words: (Word | readonly Word[])[]): Phrase {
  return { setting: 'frame', words: words.flat(), fallback: [] };
}

/** The value of a word, and nothing for a literal that happens to spell it. */
export function wordAt(tokens: readonly Token[], position: number): string {
  const token = tokens[position] as Token | undefined;
  return token === undefined || token.kind === 'string' ? '' : token.value;
}
