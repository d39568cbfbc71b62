// When two spellings are the same COBOL word.
import { twinOf } from '../../text/twins.ts';

const BEYOND_ASCII = /[\u0080-\uffff]/;

/**
 * The form in which words are compared: upper case, with conversion twins such as − and － made one. Full-width and
 * half-width letters stay apart, as do the hyphen － and the long vowel ー, because compilers tell them apart.
 */
export function wordKey(spelling: string): string {
  const upper = spelling.toUpperCase();
  if (!BEYOND_ASCII.test(upper)) return upper;
  return upper
    .replace(/[\u2212\u2014\u301c\u2016]/g, twinOf)
    .replace(/.[\u0300-\u036f\u3099\u309a]/g, (pair) => pair.normalize('NFC'));
}

/** The name by which a library knows a member: upper case, without folders or an extension. */
export function memberName(path: string): string {
  const file = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = file.lastIndexOf('.');
  return wordKey(dot > 0 ? file.slice(0, dot) : file);
}
