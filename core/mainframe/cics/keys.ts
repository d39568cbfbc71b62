// The attention keys of a 3270 terminal.

/** The character that each key leaves in EIBAID, as the built-in DFHAID spells it. */
export const AID_KEYS: ReadonlyMap<string, string> = new Map([
  ['ENTER', "'"],
  ['CLEAR', '_'],
  ['PA1', '%'],
  ['PA2', '>'],
  ['PA3', ','],
  ...[...'123456789:#@ABCDEFGHI[.<'].map((character, index): [string, string] => [`PF${index + 1}`, character]),
]);
