// What depends on a program, copybook, procedure, map or store, nearest first.
import { kindOfId, nameOfId, type Certainty, type EdgeKind, type NodeKind } from './facts.ts';
import type { SystemEdge, SystemGraph } from './graph.ts';
import { isStore } from './queries.ts';

export interface Dependent {
  readonly id: string;
  readonly kind: NodeKind;
  readonly name: string;
  /** 1 for a direct dependent. */
  readonly distance: number;
  /** The nearer node, and the kind of the edge between the two. */
  readonly through: string;
  readonly relation: EdgeKind;
  /** `possible` when any link on the way is. */
  readonly certainty: Certainty;
  readonly file: string;
  readonly line: number;
}

export interface Dependents {
  readonly dependents: readonly Dependent[];
  /** Whether the search stopped at its limit. */
  readonly truncated: boolean;
}

/** A caller goes on after these, so a change is felt by its own callers too. After XCTL or START it is not. */
const CARRIES = new Set<EdgeKind>(['call', 'link', 'load', 'invoke', 'inherits', 'executes', 'contains']);

/** The direct dependents of the subjects, whatever runs those, and the readers of what a subject writes. */
export function dependentsOf(graph: SystemGraph, subjects: readonly string[], limit: number): Dependents {
  const found = new Map<string, Dependent>();
  const pending = subjects.map((id) => ({ id, distance: 0, certain: true, direct: true }));
  let truncated = false;
  for (const { id, distance, certain, direct } of pending) {
    if (found.size >= limit) {
      truncated = true;
      break;
    }
    // A DD statement gives two dependents: its step and that step's program.
    const most = isStore(id) ? Math.ceil((limit - found.size) / 2) : limit;
    const incoming = graph.incoming(id, most);
    if (incoming.length >= most) truncated = true;
    const edges: SystemEdge[] = incoming.filter(({ kind }) => {
      if (distance > 0 && isStore(id)) return kind === 'reads' || kind === 'binds';
      return direct || CARRIES.has(kind);
    });
    if (distance === 0) edges.push(...graph.outgoing(id).filter(({ kind, to }) => kind === 'writes' && isStore(to)));
    for (const { from, to, kind, certainty, file, line } of edges) {
      const other = from === id ? to : from;
      if (found.has(other) || subjects.includes(other)) continue;
      const sure = certain && certainty === 'certain';
      found.set(other, {
        id: other,
        kind: kindOfId(other),
        name: nameOfId(other),
        distance: distance + 1,
        through: id,
        relation: kind,
        certainty: sure ? 'certain' : 'possible',
        file,
        line,
      });
      const leadsOn = !['xctl', 'start', 'return'].includes(kind) && kindOfId(other) !== 'job';
      if (leadsOn) pending.push({ id: other, distance: distance + 1, certain: sure, direct: false });
    }
  }
  return { dependents: [...found.values()].slice(0, limit), truncated: truncated || found.size >= limit };
}
