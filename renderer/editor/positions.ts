// Converts between the workbench's lines and columns and the editor's offsets.
import type { Text } from '@codemirror/state';
import type { Location } from '../client/types.ts';
import type { Place } from '../state/navigation.ts';

/** A place beyond the text, as after an edit, is brought to its nearest edge. */
function offsetOf(text: Text, line: number, column: number): number {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return Math.min(to, from + Math.max(0, column - 1));
}

export function offsetsOf(text: Text, place: Place): { from: number; to: number } {
  const { line = 1, column = 1, endLine = line, endColumn = column } = place;
  const from = offsetOf(text, line, column);
  return { from, to: Math.max(from, offsetOf(text, endLine, endColumn)) };
}

export function locationOf(file: string, text: Text, from: number, to = from): Location {
  const [first, last] = [text.lineAt(from), text.lineAt(to)];
  return {
    file,
    line: first.number,
    column: from - first.from + 1,
    endLine: last.number,
    endColumn: to - last.from + 1,
  };
}
