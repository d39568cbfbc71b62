// Lines as 80-column cards, where a full-width character takes two columns.
import { displayWidth } from '../text/columns.ts';
import type { Diagnostic, Severity } from '../text/diagnostic.ts';
import type { Location } from '../text/location.ts';
import type { SourceFile } from '../text/source-file.ts';

/** One line of control statements, from inline data or a member. */
export interface Card {
  readonly text: string;
  readonly location: Location;
}

const NOT_ASCII = /[^ -~]/;

/** The characters that start in columns `from` to `to`, which count from 1 and are both included. */
export function cardColumns(line: string, from: number, to: number): string {
  if (!NOT_ASCII.test(line)) return line.slice(from - 1, to);
  let column = 1;
  let text = '';
  for (const character of line) {
    if (column > to) break;
    if (column >= from) text += character;
    column += displayWidth(character);
  }
  return text;
}

export function cardsOfLines(file: string, lines: readonly string[], firstLine: number): Card[] {
  return lines.map((text, index) => {
    const line = firstLine + index;
    return { text, location: { file, line, column: 1, endLine: line, endColumn: text.trimEnd().length + 1 } };
  });
}

export function cardsOfSource(source: SourceFile): Card[] {
  const lines = source.text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return cardsOfLines(source.path, lines, 1);
}

/** A line without the sequence number in columns 73 to 80. Text that merely runs on past column 72 is kept. */
export function withoutSequence(line: string): string {
  const tail = cardColumns(line, 73, Infinity).trimEnd();
  return /^[A-Z0-9 ]{0,5}\d{3,8}$/.test(tail) && tail.length === 8 ? cardColumns(line, 1, 72) : line;
}

export function spanning(first: Location, last: Location): Location {
  return first.file === last.file ? { ...first, endLine: last.endLine, endColumn: last.endColumn } : first;
}

export function problem(location: Location, code: string, en: string, ja: string, severity?: Severity): Diagnostic {
  return { ...location, severity: severity ?? 'error', code, message: { en, ja } };
}
