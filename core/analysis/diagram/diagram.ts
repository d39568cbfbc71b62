// A graph as it is drawn: the one form that the canvas, the layout and every export take.

export const DIAGRAM_FORMATS = ['dot', 'mermaid', 'svg'] as const;

export type DiagramFormat = (typeof DIAGRAM_FORMATS)[number];

export interface Anchor {
  readonly file: string;
  readonly line: number;
}

export interface DiagramNode {
  readonly id: string;
  /** A kind of system node or trace node, or one of `paragraph`, `terminal`, `process`, `decision` and `perform`. */
  readonly kind: string;
  /** May hold several lines. */
  readonly label: string;
  /** A fainter line under the label. */
  readonly detail?: string;
  readonly anchor?: Anchor;
  /** `faded` is missing from the folder, or cannot be reached. */
  readonly emphasis?: 'focus' | 'faded';
  /** Nodes with the same group are drawn in one frame. */
  readonly group?: string;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: string;
  readonly label?: string;
  /** Possible but not certain, or implied and not written. */
  readonly dashed?: boolean;
  readonly anchor?: Anchor;
}

export interface Diagram {
  readonly direction: 'right' | 'down';
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** Whether nodes were left out to keep it readable. */
  readonly truncated: boolean;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Positions in pixels. `nodes` and `edges` are in the diagram's own order. */
export interface DiagramLayout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Box[];
  readonly edges: readonly { readonly path: string; readonly label?: Box }[];
  readonly groups: readonly (Box & { readonly label: string })[];
}

export function anchorOf(place: Partial<Anchor> | undefined): Anchor | undefined {
  return place?.file === undefined ? undefined : { file: place.file, line: place.line ?? 1 };
}
