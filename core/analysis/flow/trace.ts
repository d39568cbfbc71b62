// Traces a field back to where its value comes from, or forward to where it goes, within and across programs.
import type { DataItem, Program, Statement } from '../../cobol/model/index.ts';
import { accessOfItem, effectsOf, overlaps } from '../effects/index.ts';
import type { Estate } from './crossings.ts';
import type { Direction } from './search.ts';
import { BackwardTrace } from './trace-back.ts';
import { ForwardTrace } from './trace-forward.ts';
import type { Trace } from './trace-graph.ts';

export type { Estate } from './crossings.ts';
export type { Trace, TraceEdge, TraceNode, TraceStep } from './trace-graph.ts';

export interface TraceOptions {
  readonly direction: Direction;
  /** How many calls and files a value is followed through. With 0 the trace stays inside the program. */
  readonly reach: number;
  /** Traces only the value that this statement gives the field or, if it gives none, finds there. */
  readonly at?: Statement;
}

export function traceField(estate: Estate, program: Program, items: readonly DataItem[], options: TraceOptions): Trace {
  const { direction, reach, at } = options;
  const trace = new (direction === 'back' ? BackwardTrace : ForwardTrace)(estate, program);
  for (const item of items) {
    const writes = at ? effectsOf(program, at).writes : [];
    const done = writes.findLastIndex(({ target }) => overlaps(target, accessOfItem(item))) + 1;
    trace.start({ program, reach }, item, at, done);
  }
  return trace.finish();
}
