// Remembers recent spellings, so that scanning a word seen before allocates nothing and compares by identity.
import { wordKey } from './words.ts';

export interface Spelling {
  readonly text: string;
  readonly key: string;
  /** Whether the word can change how the text after it is scanned. */
  readonly steers: boolean;
}

const STEERING_WORDS = new Set(
  'PIC PICTURE EXEC END-EXEC SQL SQLIMS CICS INCLUDE COPY REPLACE COMMA MODE PROGRAM PROGRAM-ID'.split(' '),
);

const SLOTS = 1 << 15;
const NOTHING: Spelling = { text: '', key: '', steers: false };
const slots = new Array<Spelling>(SLOTS).fill(NOTHING);

/** The engine keeps one copy of each property name. That copy also does not hold the whole file's text alive. */
function intern(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0];
}

/** `hash` is any function of the characters from `start` to `end`. */
export function spellingAt(text: string, start: number, end: number, hash: number): Spelling {
  const slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
  const known = slots[slot];
  const length = end - start;
  if (known.text.length === length) {
    const knownText = known.text;
    let same = 0;
    while (same < length && knownText.charCodeAt(same) === text.charCodeAt(start + same)) same++;
    if (same === length) return known;
  }
  const written = intern(text.slice(start, end));
  const upper = wordKey(written);
  const key = upper === written ? written : intern(upper);
  const spelling = { text: written, key, steers: STEERING_WORDS.has(key) };
  slots[slot] = spelling;
  return spelling;
}
