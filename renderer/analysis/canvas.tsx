// The one canvas on which every graph is shown. Layout happens in a worker, so the window never waits for it.
import { MarkerType, MiniMap, ReactFlow, ReactFlowProvider, useReactFlow, type Viewport } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { Download, Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useId, useMemo, useRef, useState, type ReactNode, type RefObject } from 'react';
import type { Diagram, DiagramLayout, DiagramNode } from '../../core/workbench/api/analysis.ts';
import {
  Banner,
  IconButton,
  Loaded,
  openLocation,
  SearchInput,
  showMenu,
  t,
  useDisplayName,
  useQuery,
  type Label,
  type MenuItem,
} from '../kit/index.ts';
import './analysis.css';
import { EDGE_TYPES, NODE_TYPES, type BoxNode, type FrameNode, type RoutedEdge } from './canvas-parts.tsx';
import { exportItems } from './export.ts';

export interface CanvasProps {
  readonly diagram: Diagram;
  /** For exported files. */
  readonly name: string;
  /** What the user can do when nodes were left out. */
  readonly truncationHint: Label;
  /** The node to keep in sight, where that is not the focus. */
  readonly centreOn?: string;
  /** Gives the action behind a node's + button, where it has one. */
  readonly expanderOf?: (node: DiagramNode) => (() => void) | undefined;
  readonly menuOf?: (node: DiagramNode) => readonly MenuItem[];
}

/** A graph that would be smaller than this when fitted opens at its focus instead, where it can be read. */
const SMALLEST_FITTED_ZOOM = 0.6;
const READABLE_ZOOM = 0.75;
const MOST_NODES_WITHOUT_MAP = 30;
const MAP_SIZE = { width: 140, height: 96 };
const MARGIN = 24;
const CONTROLS_HEIGHT = 30;
const NAMED_KINDS = new Set(['field', 'paragraph', 'process', 'decision', 'perform']);
const ARROW = { type: MarkerType.ArrowClosed, width: 16, height: 16, color: 'var(--text-muted)' };

export function Canvas(props: CanvasProps): ReactNode {
  const displayName = useDisplayName();
  const diagram = useMemo(() => {
    const renamed = (label: string): string => label.replace(/'[^']*'|"[^"]*"|[\p{L}\p{N}-]+/gu, displayName);
    const nodes = props.diagram.nodes.map((node) =>
      NAMED_KINDS.has(node.kind) ? { ...node, label: renamed(node.label) } : node,
    );
    return { ...props.diagram, nodes };
  }, [props.diagram, displayName]);
  const layout = useQuery('analysis.layout', { diagram }, { live: false });
  return (
    <>
      {diagram.truncated && <Banner tone="warning">{t(props.truncationHint)}</Banner>}
      <Loaded query={layout}>
        {(placed) => (
          <ReactFlowProvider>
            <Drawing {...props} diagram={diagram} layout={placed} />
          </ReactFlowProvider>
        )}
      </Loaded>
    </>
  );
}

/** All of the graph if that can be read or has no centre, and otherwise the part around its centre. */
function openingView(layout: DiagramLayout, centre: number, frame: HTMLElement): Viewport {
  const room = { width: frame.offsetWidth - 2 * MARGIN, height: frame.offsetHeight - 2 * MARGIN - CONTROLS_HEIGHT };
  const fitted = Math.min(1, room.width / layout.width, room.height / layout.height);
  const zoom =
    fitted >= SMALLEST_FITTED_ZOOM || centre < 0
      ? fitted
      : Math.max(READABLE_ZOOM, Math.min(1, room.width / layout.width));
  const box = layout.nodes.at(Math.max(0, centre)) ?? { x: 0, y: 0, width: 0, height: 0 };
  const offset = (available: number, whole: number, middle: number): number => {
    const spare = available - whole * zoom;
    return MARGIN + (spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, available / 2 - middle * zoom)));
  };
  const x = offset(room.width, layout.width, box.x + box.width / 2);
  return { x, y: CONTROLS_HEIGHT + offset(room.height, layout.height, box.y + box.height / 2), zoom };
}

/** Waits until the frame has a size, which in a hidden tab it has not. */
function useOpeningView(
  layout: DiagramLayout,
  centre: number,
): [RefObject<HTMLDivElement | null>, Viewport | undefined] {
  const frame = useRef<HTMLDivElement>(null);
  const [viewport, setViewport] = useState<Viewport>();
  useEffect(() => {
    const element = frame.current;
    if (!element || viewport) return undefined;
    const observer = new ResizeObserver(
      () => element.offsetHeight > 0 && setViewport(openingView(layout, centre, element)),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [layout, centre, viewport]);
  return [frame, viewport];
}

function Drawing({
  diagram,
  layout,
  name,
  centreOn,
  expanderOf,
  menuOf,
}: CanvasProps & { layout: DiagramLayout }): ReactNode {
  const flow = useReactFlow();
  // Arrowheads are found by id, and those of a canvas in a hidden tab are not drawn.
  const canvasId = useId();
  const [sought, setSought] = useState({ text: '', turn: 0 });
  const [hovered, setHovered] = useState<string>();
  const centre = diagram.nodes.findIndex(({ id, emphasis }) => (centreOn ? id === centreOn : emphasis === 'focus'));
  const [frame, viewport] = useOpeningView(layout, centre);

  const nodes = useMemo(() => {
    const wanted = sought.text.trim().toUpperCase();
    const frames = layout.groups.map(({ x, y, width, height, label }, index): FrameNode => {
      return { id: `frame ${index}`, type: 'frame', position: { x, y }, width, height, zIndex: -1, data: { label } };
    });
    const boxes = diagram.nodes.map((node, index): BoxNode => {
      const { x, y, width, height } = layout.nodes[index];
      const marked = wanted !== '' && node.label.toUpperCase().includes(wanted);
      return {
        id: node.id,
        type: 'box',
        position: { x, y },
        width,
        height,
        measured: { width, height },
        data: { node, marked, expand: expanderOf?.(node) },
      };
    });
    return [...frames, ...boxes];
  }, [diagram, layout, sought.text, expanderOf]);

  const edges = useMemo(
    () =>
      diagram.edges.map((edge, index): RoutedEdge => {
        const className = edge.from === hovered || edge.to === hovered ? 'lit' : undefined;
        const data = { edge, route: layout.edges[index] };
        return {
          id: `edge ${index}`,
          type: 'routed',
          source: edge.from,
          target: edge.to,
          markerEnd: ARROW,
          className,
          data,
        };
      }),
    [diagram, layout, hovered],
  );

  const showNextMatch = (): void => {
    const matches = nodes.filter((node) => node.type === 'box' && node.data.marked);
    if (matches.length > 0) void flow.fitView({ nodes: [matches[sought.turn % matches.length]], maxZoom: 1 });
    setSought({ ...sought, turn: sought.turn + 1 });
  };

  return (
    <div className="graph" ref={frame}>
      <div className="graph-controls">
        <SearchInput
          label={{ en: 'Find in the graph', ja: '図の中を検索' }}
          value={sought.text}
          onChange={(text) => setSought({ text, turn: 0 })}
          onEnter={showNextMatch}
        />
        <IconButton icon={ZoomOut} label={{ en: 'Zoom out', ja: '縮小' }} onClick={() => void flow.zoomOut()} />
        <IconButton icon={ZoomIn} label={{ en: 'Zoom in', ja: '拡大' }} onClick={() => void flow.zoomIn()} />
        <IconButton
          icon={Maximize}
          label={{ en: 'Show all', ja: '全体を表示' }}
          onClick={() => void flow.fitView({ maxZoom: 1 })}
        />
        <IconButton
          icon={Download}
          label={{ en: 'Export', ja: 'エクスポート' }}
          onClick={(event) => showMenu(event, exportItems(name, diagram))}
        />
      </div>
      {viewport && (
        <ReactFlow<BoxNode | FrameNode, RoutedEdge>
          id={canvasId}
          defaultViewport={viewport}
          nodes={nodes}
          edges={edges}
          nodeTypes={NODE_TYPES}
          edgeTypes={EDGE_TYPES}
          minZoom={0.05}
          panOnScroll
          nodesDraggable={false}
          nodesConnectable={false}
          nodesFocusable={false}
          edgesFocusable={false}
          elementsSelectable={false}
          zoomOnDoubleClick={false}
          deleteKeyCode={null}
          panActivationKeyCode={null}
          proOptions={{ hideAttribution: true }}
          onNodeClick={(_, node) => node.type === 'box' && node.data.node.anchor && openLocation(node.data.node.anchor)}
          onEdgeClick={(_, { data }) => data?.edge.anchor && openLocation(data.edge.anchor)}
          onNodeMouseEnter={(_, { id }) => setHovered(id)}
          onNodeMouseLeave={() => setHovered(undefined)}
          onNodeContextMenu={(event, node) => {
            event.preventDefault();
            if (node.type === 'box') showMenu(event, menuOf?.(node.data.node) ?? []);
          }}
        >
          {diagram.nodes.length > MOST_NODES_WITHOUT_MAP && (
            <MiniMap pannable zoomable ariaLabel={t({ en: 'Overview', ja: '全体図' })} style={MAP_SIZE} />
          )}
        </ReactFlow>
      )}
    </div>
  );
}
