// Walks the control flow from some points, either way, along paths on which each PERFORM returns to its own caller.
import type { ControlFlow, FlowNode, Point, Routine } from '../control/index.ts';

export type Direction = 'back' | 'forward';

export interface Reached {
  /** Whether the walk came to this node. It comes to a node that stops it, but does not pass. */
  has(node: number): boolean;
  /** Whether it came to the start of the program or, going forward, to its end. */
  readonly boundary: boolean;
}

/** A walk that has stepped into a routine leaves only to where it stepped in. Otherwise any caller will do. */
const INSIDE = 1;
const FREE = 2;

type Mode = typeof INSIDE | typeof FREE;

export function search(
  flow: ControlFlow,
  direction: Direction,
  starts: readonly Point[],
  stopsAt: (node: FlowNode) => boolean,
  includeStarts = false,
): Reached {
  const back = direction === 'back';
  const modes = new Uint8Array(flow.points.length);
  const nodes = new Uint8Array(flow.graph.nodes.length);
  const pending: Point[] = [];
  const pendingModes: Mode[] = [];
  const passable = new Set<Routine>();
  const waiting = new Map<Routine, [Point, Mode][]>();
  let boundary = false;

  const arrive = (point: Point | undefined, mode: Mode): void => {
    if (!point || modes[point.id] & mode) return;
    modes[point.id] |= mode;
    nodes[point.node.id] = 1;
    if (stopsAt(point.node)) return;
    pending.push(point);
    pendingModes.push(mode);
  };

  const stepInto = (point: Point, callee: Routine, mode: Mode): void => {
    if (passable.has(callee)) return arrive(point.partner, mode);
    const others = waiting.get(callee);
    if (others) others.push([point, mode]);
    else waiting.set(callee, [[point, mode]]);
    arrive(back ? callee.exit : callee.entries[0], INSIDE);
  };

  const stepOut = (routine: Routine, mode: Mode): void => {
    if (mode === INSIDE) {
      passable.add(routine);
      for (const [point, itsMode] of waiting.get(routine) ?? []) arrive(point.partner, itsMode);
    } else if (routine.callers.length === 0) {
      boundary = true;
    } else {
      for (const caller of routine.callers) arrive(back ? caller : caller.partner, FREE);
    }
  };

  /** An inner routine that runs into the end of an outer one can return from both at once. */
  const overrun = (point: Point, mode: Mode): void => {
    const { routine, node } = point;
    if (back && routine.exit === point) {
      const calls = new Set(point.previous.filter((each) => each.node.kind === 'call'));
      for (const { callee } of calls) {
        for (const inner of callee?.points.values() ?? []) {
          const passesOn = inner.node.kind === 'call' && inner.callee?.overruns.has(node.paragraph);
          if (passesOn) calls.add(inner);
          if (passesOn || inner.node === node) arrive(inner, INSIDE);
        }
      }
    } else if (!back && mode === FREE && routine.overruns.has(node.paragraph)) {
      const routines = new Set([routine]);
      for (const { callers } of routines) {
        for (const { routine: outer } of callers) {
          if (outer.exit?.node === node) arrive(outer.exit, FREE);
          else routines.add(outer);
        }
      }
    }
  };

  const leave = (point: Point, mode: Mode): void => {
    const { node, routine, callee } = point;
    for (const neighbour of back ? point.previous : point.next) arrive(neighbour, mode);
    if (callee && node.kind === (back ? 'resume' : 'call')) stepInto(point, callee, mode);
    if (back ? routine.entries.includes(point) : routine.exit === point) stepOut(routine, mode);
    if (node.kind === 'end') overrun(point, mode);
    if (!back && node.kind === 'exit') boundary = true;
  };

  for (const start of starts) {
    if (includeStarts) arrive(start, FREE);
    else leave(start, FREE);
  }
  for (let point = pending.pop(); point; point = pending.pop()) leave(point, pendingModes.pop() ?? FREE);
  return { has: (node) => nodes[node] === 1, boundary };
}
