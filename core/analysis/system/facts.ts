// What one member contributes to the system graph, as plain data that the index stores row by row.

/**
 * - `file` is a name that something else binds to a dataset: a program's DD name, or a CICS file.
 * - `unresolved` stands for a dynamic target whose value could not be followed.
 */
export type NodeKind = (typeof NODE_KINDS)[number];

/** In the order that settles which kind a bare name means. */
export const NODE_KINDS = [
  'program',
  'job',
  'transaction',
  'copybook',
  'dataset',
  'table',
  'map',
  'queue',
  'segment',
  'procedure',
  'step',
  'file',
  'unresolved',
] as const;

/**
 * An edge starts at the side that acts, so `reads` runs from a program to what it reads.
 * `allocates` is a DD statement whose direction is not known; the system graph turns it into `reads` or `writes` where
 * the step's program opens that DD.
 */
export type EdgeKind =
  | 'call'
  | 'link'
  | 'xctl'
  | 'load'
  | 'start'
  | 'return'
  | 'invoke'
  | 'inherits'
  | 'copy'
  | 'contains'
  | 'executes'
  | 'submits'
  | 'reads'
  | 'writes'
  | 'allocates'
  | 'binds'
  | 'sends'
  | 'receives';

export type Certainty = 'certain' | 'possible';

/** Something that a member defines. Things that are only referred to have no fact: their id says all that is known. */
export interface NodeFact {
  /** `KIND:NAME`, in upper case after the colon. */
  readonly id: string;
  readonly file: string;
  readonly line: number;
  /** A step's conditions, a job's name on its JOB card, or `builtin` or `derived` for a copybook with no file. */
  readonly note?: string;
}

export interface EdgeDetail {
  /** The DD name, on a step's edge to a dataset and on a program's edge to a file. */
  readonly dd?: string;
  /** Some of the letters C, R, U and D, in that order. */
  readonly crud?: string;
  readonly recordLength?: number;
  /** On a program's edge to a batch file: F, V, or L for line sequential. */
  readonly recordFormat?: string;
  /** The program can run without a DD for this file: it is OPTIONAL, or its name is settled at run time. */
  readonly optional?: boolean;
  /** The first DISP subparameter. */
  readonly disposition?: string;
  /** A relative generation or a member name, as written between the dataset name's parentheses. */
  readonly part?: string;
  /** The data name whose value gave the target, the utility that runs a program, or the copybook that holds a COPY. */
  readonly via?: string;
  /** On a step's edge to a dataset, the programs that the step runs. */
  readonly programs?: readonly string[];
  /** On a utility's write, that the records are those it reads, with their layout unchanged. */
  readonly copies?: boolean;
}

export interface EdgeFact {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  readonly certainty: Certainty;
  /** Where it is written, which may be a copybook or a PROC that the member brings in. */
  readonly file: string;
  readonly line: number;
  readonly detail?: EdgeDetail;
}

export interface MemberFacts {
  readonly nodes: readonly NodeFact[];
  readonly edges: readonly EdgeFact[];
}

/** Every member's facts. Look-ups by id must not scan, and rows come in library order and then as they were given. */
export interface FactStore {
  definitions(id: string): readonly NodeFact[];
  edgesFrom(id: string): readonly EdgeFact[];
  /** With `most`, a node that has more edges than that gives any `most` of them, without reading the rest. */
  edgesTo(id: string, most?: number): readonly EdgeFact[];
  /** The distinct ids, defined or only referred to, that contain this text in any letter case, or start with a `kind:NAME`. */
  findIds(text: string, limit: number): readonly string[];
  allNodes(): Iterable<NodeFact>;
  allEdges(): Iterable<EdgeFact>;
}

export function nodeId(kind: NodeKind, name: string): string {
  return `${kind}:${name.toUpperCase()}`;
}

export function kindOfId(id: string): NodeKind {
  return id.slice(0, id.indexOf(':')) as NodeKind;
}

export function nameOfId(id: string): string {
  return id.slice(id.indexOf(':') + 1);
}

export function joinCrud(one = '', other = ''): string | undefined {
  return [...'CRUD'].filter((letter) => one.includes(letter) || other.includes(letter)).join('') || undefined;
}

/** Keeps one edge of each kind between two nodes: the first that is certain, with the CRUD letters of them all. */
export function mergeEdges(edges: Iterable<EdgeFact>): EdgeFact[] {
  const merged = new Map<string, EdgeFact>();
  for (const edge of edges) {
    const key = `${edge.from}\n${edge.to}\n${edge.kind}\n${edge.detail?.dd}\n${edge.detail?.part}`;
    const earlier = merged.get(key);
    const kept = !earlier || (earlier.certainty === 'possible' && edge.certainty === 'certain') ? edge : earlier;
    const crud = earlier && joinCrud(earlier.detail?.crud, edge.detail?.crud);
    merged.set(key, crud && crud !== kept.detail?.crud ? { ...kept, detail: { ...kept.detail, crud } } : kept);
  }
  return [...merged.values()];
}
