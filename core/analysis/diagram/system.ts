// Draws parts of the system graph, and traces of a field.
import type { Trace } from '../flow/trace.ts';
import { distinctBy } from '../multimap.ts';
import { kindOfId } from '../system/facts.ts';
import type { SystemEdge, SystemNode } from '../system/graph.ts';
import type { Subgraph } from '../system/queries.ts';
import { anchorOf, type Diagram, type DiagramEdge, type DiagramNode } from './diagram.ts';

/** Arrows follow the data, so these run against the edge. */
const INWARD = new Set(['reads', 'receives']);
const SPOKEN = new Set(['link', 'xctl', 'start', 'return', 'invoke', 'inherits', 'submits']);

function drawnEdge(edge: SystemEdge): DiagramEdge {
  const { kind, certainty, detail } = edge;
  const [from, to] = INWARD.has(kind) ? [edge.to, edge.from] : [edge.from, edge.to];
  const name = [detail?.dd, detail?.part && `(${detail.part})`].filter(Boolean).join('');
  const letters = kind === 'reads' ? undefined : detail?.crud;
  const label = SPOKEN.has(kind) ? kind.toUpperCase() : [name, letters].filter(Boolean).join(' ') || undefined;
  return { from, to, kind, label, dashed: certainty === 'possible' || kind === 'allocates', anchor: anchorOf(edge) };
}

function drawnNode(node: SystemNode, edges: readonly SystemEdge[], focus: readonly string[]): DiagramNode {
  const { id, kind, name, status, note } = node;
  // What has no definition opens where it is first used.
  const anchor = anchorOf(node) ?? anchorOf(edges.find(({ from, to }) => from === id || to === id));
  const emphasis = focus.includes(id) ? 'focus' : status === 'missing' ? 'faded' : undefined;
  return { id, kind, label: name, detail: kind === 'step' ? note : undefined, anchor, emphasis };
}

export function systemDiagram(
  { nodes, edges, truncated }: Subgraph,
  focus: readonly string[],
  byFolder = false,
): Diagram {
  const folderOf = ({ file }: SystemNode): string | undefined =>
    byFolder && file?.includes('/') ? file.slice(0, file.lastIndexOf('/')) : undefined;
  return {
    direction: 'right',
    nodes: nodes.map((node) => ({ ...drawnNode(node, edges, focus), group: folderOf(node) })),
    edges: edges.map(drawnEdge),
    truncated,
  };
}

/** Steps run down the page one after another, each with its program written inside it. */
export function jobDiagram(subgraph: Subgraph, job: string): Diagram {
  const { edges, nodes, truncated } = subgraph;
  const steps = edges.filter(({ kind }) => kind === 'contains');
  const runs = edges.filter(({ kind }) => kind === 'executes');
  const drawn = nodes
    .filter(({ kind }) => kind !== 'program')
    .map((node) => {
      const plain = drawnNode(node, edges, [job]);
      if (node.kind !== 'step') return plain;
      const programs = runs
        .filter(({ from }) => from === node.id)
        .map(({ to }) => nodes.find(({ id }) => id === to)?.name);
      return { ...plain, label: [node.name.slice(node.name.indexOf('.') + 1), ...programs].join('\n') };
    });
  const sequence = steps.map((step, position) => ({
    from: steps[position - 1]?.to ?? job,
    to: step.to,
    kind: 'next',
    anchor: anchorOf(step),
  }));
  const flows = edges.filter(({ from, kind }) => kindOfId(from) === 'step' && kind !== 'executes').map(drawnEdge);
  return { direction: 'down', nodes: drawn, edges: [...sequence, ...flows], truncated };
}

/** The nearest `limit` nodes of a trace, in a frame for each program when there are several. */
export function traceDiagram({ nodes, edges, subjects, truncated }: Trace, limit: number): Diagram {
  const shown = nodes.slice(0, limit);
  const ids = new Set(shown.map(({ id }) => id));
  const kept = edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
  const framed = new Set(shown.flatMap(({ program }) => program ?? [])).size > 1;
  return {
    direction: 'right',
    nodes: shown.map(({ id, kind, name, program, location }) => ({
      id,
      kind,
      label: name,
      anchor: anchorOf(location ?? kept.find(({ from, to }) => from === id || to === id)?.location),
      emphasis: subjects.includes(id) ? 'focus' : undefined,
      group: framed ? program : undefined,
    })),
    edges: distinctBy(kept, ({ from, to }) => `${from} ${to}`).map(({ from, to, kind, location }) => {
      return {
        from,
        to,
        kind,
        label: location && `L${location.line}`,
        dashed: kind === 'overlay',
        anchor: anchorOf(location),
      };
    }),
    truncated: truncated || shown.length < nodes.length,
  };
}
