// Finds the stretches in which two lists differ: lines of a file, or statements of a program.
import { diffArrays } from 'diff';

/** Positions count from 0, and the ends are exclusive. Either side may be empty. */
export interface Stretch {
  readonly beforeStart: number;
  readonly beforeEnd: number;
  readonly afterStart: number;
  readonly afterEnd: number;
}

/** Past this many edits the search would take seconds, and everything between the common ends counts as changed. */
const MOST_EDITS = 4000;

/** Positions of the entries that the other list has too. Leaving out the rest makes a wholesale rename cheap. */
function sharedPositions(list: readonly string[], other: readonly string[]): number[] {
  const present = new Set(other);
  return list.flatMap((entry, position) => (present.has(entry) ? [position] : []));
}

function matchedPositions(before: readonly string[], after: readonly string[]): [number, number][] {
  const left = sharedPositions(before, after);
  const right = sharedPositions(after, before);
  const parts = diffArrays(
    left.map((position) => before[position]),
    right.map((position) => after[position]),
    { maxEditLength: MOST_EDITS },
  );
  const matches: [number, number][] = [];
  let [inLeft, inRight] = [0, 0];
  for (const { added, removed, count } of parts ?? []) {
    for (let step = 0; step < count && !added && !removed; step++) {
      matches.push([left[inLeft + step], right[inRight + step]]);
    }
    if (!added) inLeft += count;
    if (!removed) inRight += count;
  }
  return matches;
}

export function differingStretches(before: readonly string[], after: readonly string[]): Stretch[] {
  const stretches: Stretch[] = [];
  let [beforeStart, afterStart] = [0, 0];
  for (const [beforeEnd, afterEnd] of [...matchedPositions(before, after), [before.length, after.length]]) {
    if (beforeEnd > beforeStart || afterEnd > afterStart)
      stretches.push({ beforeStart, beforeEnd, afterStart, afterEnd });
    [beforeStart, afterStart] = [beforeEnd + 1, afterEnd + 1];
  }
  return stretches;
}

/** One character for each byte, so that text in any encoding can be cut at its line feeds and put back unharmed. */
export function byteText(bytes: Uint8Array | undefined): string {
  return bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1') : '';
}

/** Each line with its own line end. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
