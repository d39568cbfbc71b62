// Characters that reach Unicode in two ways, depending on whose table converted them from a Japanese code page.

/** As JIS and IBM map them, then as Microsoft does. */
const PAIRS = [
  '\u2212\uff0d',
  '\u2014\u2015',
  '\u301c\uff5e',
  '\u2016\u2225',
  '¦\uffe4',
  '¢\uffe0',
  '£\uffe1',
  '¬\uffe2',
  '¥\\',
  '\u203e~',
];

const TWINS = new Map(PAIRS.flatMap(([first, second]) => [[first, second] as const, [second, first] as const]));

/** The other reading of a character, or the character itself. */
export function twinOf(character: string): string {
  return TWINS.get(character) ?? character;
}
