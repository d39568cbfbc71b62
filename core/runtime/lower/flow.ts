// Decides which PERFORM ranges can be plain JavaScript calls.
import type { ExecStatement, Procedure, Program, Statement } from '../../cobol/model/index.ts';
import { boundsOf, firstParagraph, forEachStatement, lastParagraph } from '../../cobol/walk.ts';

/**
 * - `straight`: its paragraphs run one after another, so they are called in turn.
 * - `nested`: it has jumps, but nothing in it can return from another PERFORM or start this one again.
 * - `general`: anything else. The driver runs it.
 */
export type RangeKind = 'straight' | 'nested' | 'general';

export interface Flow {
  /** By `rangeKey`. */
  readonly ranges: ReadonlyMap<string, RangeKind>;
  /** The paragraphs that an EXEC block can jump to. */
  readonly labels: ReadonlySet<number>;
  /** The paragraphs whose GO TO an ALTER changes. */
  readonly altered: ReadonlySet<number>;
  readonly altersSegments: boolean;
}

export const FIRST_INDEPENDENT_SEGMENT = 50;

export function rangeKey(start: number, end: number): string {
  return `${start} ${end}`;
}

interface Range {
  readonly start: number;
  readonly end: number;
  /** The ranges that are performed on the way, and the paragraphs whose ends are passed without returning. */
  readonly inner: Set<Range>;
  readonly passed: Set<number>;
  jumps: boolean;
}

interface Node {
  readonly targets: number[];
  /** The paragraphs whose ends control can reach from inside this one: its own, and its section's last. */
  readonly ends: number[];
  readonly performs: Range[];
  executes: boolean;
}

function endsFlow(statement: Statement): boolean {
  return statement.kind === 'go-to'
    ? !statement.dependingOn && statement.targets.length > 0
    : statement.kind === 'goback' || statement.kind === 'stop-run';
}

function indexesOf(targets: readonly (Procedure | undefined)[]): number[] {
  return targets.flatMap((target) => (target ? [firstParagraph(target).index] : []));
}

function labelsOf(statement: ExecStatement): number[] {
  const named = statement.kind === 'exec-sql' ? [statement.label] : statement.options.map(({ label }) => label);
  return indexesOf(named.map((reference) => reference?.target));
}

/** `bodies` holds each paragraph's outermost statements. */
export function flowOf({ paragraphs, dataDivisionExecs }: Program, bodies: readonly (readonly Statement[])[]): Flow {
  const ranges = new Map<string, Range>();
  const labels = new Set(dataDivisionExecs.flatMap(labelsOf));
  const altered = new Set<number>();
  const nodes = paragraphs.map((): Node => ({ targets: [], ends: [], performs: [], executes: false }));
  paragraphs.forEach(({ section }, index) => {
    const node = nodes[index];
    let completes = !bodies[index].some(endsFlow);
    forEachStatement(bodies[index], (statement) => {
      if (statement.kind === 'go-to') node.targets.push(...indexesOf(statement.targets.map(({ target }) => target)));
      else if (statement.kind === 'next-sentence' || statement.kind === 'entry') completes = true;
      else if (statement.kind === 'exit' && statement.from === 'paragraph') completes = true;
      else if (statement.kind === 'exit' && statement.from === 'section')
        node.ends.push(section ? lastParagraph(section).index : index);
      else if (statement.kind === 'alter') {
        for (const { paragraph, to } of statement.changes) {
          for (const changed of indexesOf([paragraph.target])) {
            altered.add(changed);
            nodes[changed].targets.push(...indexesOf([to.target]));
          }
        }
      } else if (statement.kind === 'exec-sql' || statement.kind === 'exec-command') {
        for (const label of labelsOf(statement)) labels.add(label);
        node.executes = true;
      } else if (statement.kind === 'perform' && statement.range) {
        const bounds = boundsOf(statement.range);
        if (!bounds) return;
        const [start, end] = [bounds.start.index, bounds.end.index];
        const range = ranges.get(rangeKey(start, end)) ?? {
          start,
          end,
          inner: new Set(),
          passed: new Set(),
          jumps: false,
        };
        ranges.set(rangeKey(start, end), range);
        node.performs.push(range);
      }
    });
    if (completes) node.ends.push(index);
  });
  for (const node of nodes) if (node.executes) node.targets.push(...labels);
  const altersSegments = [...altered].some(
    (index) => (paragraphs[index].section?.segment ?? 0) >= FIRST_INDEPENDENT_SEGMENT,
  );
  for (const range of ranges.values()) explore(range, nodes);
  const general = altersSegments ? new Set(ranges.values()) : illBehaved([...ranges.values()]);
  const kindOf = (range: Range): RangeKind => (general.has(range) ? 'general' : range.jumps ? 'nested' : 'straight');
  return { ranges: new Map([...ranges].map(([key, range]) => [key, kindOf(range)])), labels, altered, altersSegments };
}

function explore(range: Range, nodes: readonly Node[]): void {
  const reached = new Set([range.start]);
  range.jumps = range.end < range.start;
  for (const index of reached) {
    const node = nodes[index];
    if (!node) continue;
    for (const inner of node.performs) range.inner.add(inner);
    for (const target of node.targets) reached.add(target);
    if (node.targets.length > 0 || node.ends.length !== 1 || node.ends[0] !== index) range.jumps = true;
    for (const end of node.ends) {
      if (end === range.end) continue;
      range.passed.add(end);
      reached.add(end + 1);
    }
  }
}

/** A range's end may be armed while another runs if it encloses that one, or if it can be left without returning. */
function illBehaved(ranges: readonly Range[]): Set<Range> {
  const general = new Set<Range>();
  for (const outer of ranges) {
    const below = new Set(outer.inner);
    for (const range of below) {
      if (range === outer || range.passed.has(outer.end)) general.add(range);
      for (const inner of range.inner) below.add(inner);
    }
  }
  for (let known = 0; known < general.size;) {
    known = general.size;
    const armed = [...new Set([...general].map(({ end }) => end))];
    for (const range of ranges) {
      if (general.has(range)) continue;
      if (armed.some((end) => range.passed.has(end)) || [...range.inner].some((inner) => general.has(inner)))
        general.add(range);
    }
  }
  return general;
}
