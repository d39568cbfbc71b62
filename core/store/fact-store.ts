// The system graph's nodes and edges, read from the index by id.
import type { EdgeDetail, EdgeFact, FactStore, NodeFact } from '../analysis/system/facts.ts';
import { parseStored } from './schema.ts';
import type { Database } from './sqlite.ts';

type NodeRow = Omit<NodeFact, 'note'> & { readonly note: string | null };
type EdgeRow = Omit<EdgeFact, 'detail'> & { readonly detail: string | null };

const NODES = `
  SELECT fact.id, coalesce(written_in, path) AS file, line, note
  FROM nodes AS fact JOIN files ON files.id = fact.file`;

function edgesIn(table: string): string {
  return `
    SELECT source AS "from", target AS "to", fact.kind, certainty, coalesce(written_in, path) AS file, line, detail
    FROM ${table} AS fact CROSS JOIN files ON files.id = fact.file`;
}

const EDGES = edgesIn('edges');
/** The limit comes before the join and the sort, since a utility can be the target of tens of thousands of steps. */
const EDGES_TO = edgesIn('(SELECT * FROM edges WHERE target = ? LIMIT ?)');

const IN_LIBRARY_ORDER = 'ORDER BY library, path, position';

/** Kinds are in lower case and names in upper case, and SQLite's own `upper` knows only ASCII. */
const FIND_IDS = `
  SELECT id FROM (SELECT DISTINCT id FROM nodes) WHERE instr(upper(id), ?)
  UNION SELECT target FROM (SELECT DISTINCT target FROM edges) WHERE instr(upper(target), ?)
  LIMIT ?`;

const IDS_IN_RANGE = `
  SELECT id FROM (SELECT DISTINCT id FROM nodes WHERE id >= ? AND id < ? LIMIT ?)
  UNION SELECT target FROM (SELECT DISTINCT target FROM edges WHERE target >= ? AND target < ? LIMIT ?)
  LIMIT ?`;

function toNode({ id, file, line, note }: NodeRow): NodeFact {
  return note === null ? { id, file, line } : { id, file, line, note };
}

function toEdge({ from, to, kind, certainty, file, line, detail }: EdgeRow): EdgeFact {
  if (detail === null) return { from, to, kind, certainty, file, line };
  return { from, to, kind, certainty, file, line, detail: parseStored<EdgeDetail>(detail) };
}

export function storedFacts(database: Database): FactStore {
  return {
    definitions: (id) => database.all<NodeRow>(`${NODES} WHERE fact.id = ? ${IN_LIBRARY_ORDER}`, id).map(toNode),
    edgesFrom: (id) => database.all<EdgeRow>(`${EDGES} WHERE source = ? ${IN_LIBRARY_ORDER}`, id).map(toEdge),
    edgesTo: (id, most = Infinity) =>
      database.all<EdgeRow>(`${EDGES_TO} ${IN_LIBRARY_ORDER}`, id, most === Infinity ? -1 : most).map(toEdge),
    findIds(text, limit) {
      const [wanted, range] = [text.toUpperCase(), [text, `${text}\u{10FFFF}`]];
      const rows = /^[a-z]+:/.test(text)
        ? database.all<{ id: string }>(IDS_IN_RANGE, ...range, limit, ...range, limit, limit)
        : database.all<{ id: string }>(FIND_IDS, wanted, wanted, limit);
      return rows.map((row) => row.id);
    },
    *allNodes() {
      for (const row of database.iterate<NodeRow>(`${NODES} ${IN_LIBRARY_ORDER}`)) yield toNode(row);
    },
    *allEdges() {
      for (const row of database.iterate<EdgeRow>(`${EDGES} ${IN_LIBRARY_ORDER}`)) yield toEdge(row);
    },
  };
}
