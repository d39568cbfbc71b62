// File names in patch headers, which git quotes like C strings when they are not plain ASCII.

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

export function quotePath(path: string): string {
  const bytes = Buffer.from(path).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === path && !path.includes(' ') ? path : `"${escaped}"`;
}

/** Takes a header's bytes, one character each. Anything after a tab is a time stamp. */
export function unquotePath(written: string): string {
  const quoted = /^"((?:[^"\\]|\\.)*)"/.exec(written);
  const bytes = quoted
    ? quoted[1].replace(/\\([0-7]{3}|.)/g, (_, escape: string) =>
        escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : (ESCAPES[escape] ?? escape),
      )
    : written.split('\t')[0].replaceAll('\\', '/');
  return Buffer.from(bytes, 'latin1').toString();
}
