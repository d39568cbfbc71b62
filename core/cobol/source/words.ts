// When two spellings are the same COBOL word.

/** One Shift_JIS or EBCDIC character reaches Unicode in two ways, depending on whose table converted the file. */
const TWINS: Readonly<Record<string, string>> = {
  '\u2212': '\uff0d',
  '\u2014': '\u2015',
  '\u301c': '\uff5e',
  '\u2016': '\u2225',
};

const BEYOND_ASCII = /[\u0080-\uffff]/;

/**
 * The form in which words are compared: upper case, with conversion twins such as − and － made one. Full-width and
 * half-width letters stay apart, as do the hyphen － and the long vowel ー, because compilers tell them apart.
 */
export function wordKey(spelling: string): string {
  const upper = spelling.toUpperCase();
  if (!BEYOND_ASCII.test(upper)) return upper;
  return upper
    .replace(/[\u2212\u2014\u301c\u2016]/g, (twin) => TWINS[twin] ?? twin)
    .replace(/.[\u0300-\u036f\u3099\u309a]/g, (pair) => pair.normalize('NFC'));
}

/** The name by which a library knows a member: upper case, without folders or an extension. */
export function memberName(path: string): string {
  const file = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = file.lastIndexOf('.');
  return wordKey(dot > 0 ? file.slice(0, dot) : file);
}
