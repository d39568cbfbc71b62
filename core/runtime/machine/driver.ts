// Passes control from paragraph to paragraph.
import { overLimit } from '../fault.ts';
import { FIRST_INDEPENDENT_SEGMENT } from '../lower/flow.ts';
import type { LoadedProgram } from './loaded-program.ts';
import {
  CURRENT_STATEMENT,
  DEPTH,
  endOf,
  FELL_THROUGH,
  LEFT_PROGRAM,
  STACK,
  type ParagraphFunction,
  type Suspended,
} from './protocol.ts';

export const NO_END = -1;

/** A program that leaves its PERFORMs by GO TO piles them up, so beyond this many the oldest half is forgotten. */
const MOST_PENDING = 8192;

/** A PERFORM that has begun and not returned. */
interface Pending {
  readonly end: number;
  readonly paragraph: number;
  readonly depth: number;
  readonly resume: Suspended;
}

/** A well-behaved range: no paragraph in it suspends, and no other range's end can be met on the way. */
export function runRange(frame: LoadedProgram, start: number, end: number): number {
  const {
    paragraphs,
    unit: { current: run },
  } = frame;
  run.arrival = 'perform';
  for (let index = start; index < paragraphs.length;) {
    const result = paragraphs[index]() as number;
    if (result === LEFT_PROGRAM) break;
    if (result > 0) {
      run.step();
      run.arrival = 'go-to';
      index = result - 1;
    } else {
      if (result < 0) index = endOf(result);
      if (index++ === end) return FELL_THROUGH;
      run.arrival = 'fall-through';
    }
  }
  return LEFT_PROGRAM;
}

/** Entering an independent segment from another one undoes its ALTERs. */
function enterSegment({ program, altered }: LoadedProgram, from: number, to: number): void {
  const segmentOf = (index: number): number => program.paragraphs[index]?.section?.segment ?? 0;
  const segment = segmentOf(to);
  if (segment < FIRST_INDEPENDENT_SEGMENT || segment === segmentOf(from)) return;
  for (let index = 0; index < altered.length; index++) if (segmentOf(index) === segment) altered[index] = 0;
}

export interface DriveOptions {
  /** Runs in place of the first paragraph's own function, for an ENTRY in the middle of it. */
  readonly first?: ParagraphFunction;
  /** A GO TO out of the range ends the drive, which then returns what the paragraph did. */
  readonly confined?: boolean;
}

/**
 * The general mechanism. A paragraph with an ill-behaved PERFORM is a generator, which waits in `pending` until control
 * reaches the end of its range, by whatever way and however much later. JavaScript's stack never grows.
 */
export function drive(
  frame: LoadedProgram,
  start: number,
  end: number,
  { first, confined }: DriveOptions = {},
): number {
  const {
    paragraphs,
    lowering,
    unit: { current: run, state },
  } = frame;
  const { exitsStayArmed } = lowering.rules;
  const segmented = lowering.flow.altersSegments;
  const base = state[DEPTH];
  const pending: Pending[] = [];
  const forgotten = new Set<number>();
  /** By paragraph: how many pending PERFORMs end there. */
  const armed: number[] = [];
  let index = start;
  let resumed: Suspended | undefined;
  while (index < paragraphs.length) {
    let result = resumed ?? (first ?? paragraphs[index])();
    resumed = first = undefined;
    const from = index;
    if (typeof result !== 'number') {
      const { done, value } = result.next();
      if (done) result = value;
      else {
        if (pending.length >= MOST_PENDING) {
          for (const { end } of pending.splice(0, MOST_PENDING / 2)) {
            armed[end]--;
            forgotten.add(end);
          }
        }
        if (state[DEPTH] - base >= MOST_PENDING || STACK + state[DEPTH] + paragraphs.length >= state.length)
          state[DEPTH] = base;
        pending.push({ end: value.end, paragraph: index, depth: state[DEPTH], resume: result });
        armed[value.end] = (armed[value.end] ?? 0) + 1;
        state[CURRENT_STATEMENT] = value.statement.id;
        run.step();
        state[STACK + state[DEPTH]++] = value.statement.id;
        run.arrival = 'perform';
        index = value.start;
        if (segmented) enterSegment(frame, from, index);
        continue;
      }
    }
    if (result === LEFT_PROGRAM) break;
    if (result > 0) {
      index = result - 1;
      if (confined && pending.length === 0 && (index < start || index > end)) return result;
      run.step();
      run.arrival = 'go-to';
    } else {
      if (result < 0) index = endOf(result);
      if (confined && pending.length === 0 && index > end) return FELL_THROUGH;
      let at = armed[index] > 0 ? pending.length - 1 : -1;
      while (exitsStayArmed && at >= 0 && pending[at].end !== index) at--;
      if (at >= 0 && pending[at].end === index) {
        const [returning] = pending.splice(at, 1);
        armed[index]--;
        state[DEPTH] = returning.depth;
        index = returning.paragraph;
        resumed = returning.resume;
        continue;
      }
      if (forgotten.has(index) && (exitsStayArmed || pending.length === 0)) overLimit('depth-limit', MOST_PENDING);
      if (index++ === end && (exitsStayArmed || pending.length === 0)) {
        state[DEPTH] = base;
        return FELL_THROUGH;
      }
      run.arrival = 'fall-through';
    }
    if (segmented) enterSegment(frame, from, index);
  }
  return LEFT_PROGRAM;
}

/** Performs a range on the current statement's behalf: a declarative, or a SORT's input or output procedure. */
export function performFor(frame: LoadedProgram, start: number, end: number): number {
  const { state, current: run } = frame.unit;
  const depth = state[DEPTH];
  const statement = state[CURRENT_STATEMENT];
  state[STACK + state[DEPTH]++] = statement;
  run.step();
  run.arrival = 'perform';
  if (frame.lowering.flow.altersSegments)
    enterSegment(frame, frame.program.statements[statement]?.paragraph ?? -1, start);
  const result = drive(frame, start, end);
  state[DEPTH] = depth;
  state[CURRENT_STATEMENT] = statement;
  return result;
}
