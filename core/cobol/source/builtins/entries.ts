// Writes the data description entries of built-in members.

/** Each member's lines, from column 8. */
export type BuiltinMembers = Readonly<Record<string, () => readonly string[]>>;

export function entry(level: number, name: string, clauses = ''): string {
  const head = `${level === 1 ? '' : level < 10 ? '    ' : '      '}${String(level).padStart(2, '0')} ${name}`;
  return clauses === '' ? `${head}.` : `${head.padEnd(20)} ${clauses}.`;
}

/** Entries at one level, from a table of names and their clauses. */
export function entries(level: number, fields: Readonly<Record<string, string>>): string[] {
  return Object.entries(fields).map(([name, clauses]) => entry(level, name.replace(/^FILLER\d+$/, 'FILLER'), clauses));
}

/** Reads a list such as `A=1 B=2`. */
export function pairs(list: string): [name: string, value: string][] {
  return list
    .trim()
    .split(/\s+/)
    .map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]);
}
