// Finds the records through which a program looks at an opaque area: the INTO of a READ, the copy of a COMMAREA.
import { accessOf, integerValue } from '../../analysis/effects/access.ts';
import type { DataItem, DataReference, Expression, Program, StorageArea } from '../../cobol/model/index.ts';

/** A group whose fields name the bytes that start at `offset`. */
export interface View {
  readonly item: DataItem;
  readonly offset: number;
}

interface Side {
  readonly item: DataItem;
  readonly area: StorageArea;
  readonly start: number;
  readonly end: number;
}

type Copy = readonly [from: Side, to: Side];

const DEEPEST_CHAIN = 3;

/** A date or a key that is taken apart somewhere still reads best under its own name. */
const SHORTEST_VIEW = 32;

function sideOf(operand: Expression | undefined): Side | undefined {
  if (operand?.kind !== 'reference' || operand.item.dimensions.length > 0) return undefined;
  if (operand.modifier && integerValue(operand.modifier.start) === undefined) return undefined;
  const { item, area, start, end } = accessOf(operand satisfies DataReference);
  // A LINKAGE record is often declared as one byte and read with a longer reference modification.
  return { item, area, start, end: area.based && operand.modifier?.length && end === item.size ? Infinity : end };
}

const copyTables = new WeakMap<Program, readonly Copy[]>();

function copiesOf(program: Program): readonly Copy[] {
  const known = copyTables.get(program);
  if (known) return known;
  const copies: Copy[] = [];
  const add = (from: Side | undefined, to: Side | undefined): void => {
    if (from && to && from.area !== to.area) copies.push([from, to]);
  };
  for (const statement of program.statements) {
    if (statement.kind === 'move') {
      for (const target of statement.targets) add(sideOf(statement.value), sideOf(target));
    } else if (statement.kind === 'read' && statement.file.records.length > 0) {
      const { area, records } = statement.file;
      add({ item: records[0], area, start: 0, end: area.size }, sideOf(statement.into));
    } else if (statement.kind === 'write' || statement.kind === 'rewrite') {
      add(sideOf(statement.from), sideOf(statement.record));
    }
  }
  copyTables.set(program, copies);
  return copies;
}

function fieldsBetween(item: DataItem, start: number, end: number): number {
  if (item.offset >= end || item.offset + item.size * (item.occurs?.max ?? 1) <= start) return 0;
  if (item.children.length === 0) return 1;
  return item.children.reduce((count, child) => count + fieldsBetween(child, start, end), 0);
}

/** Follows copies one way, keeping each group that says more about the bytes than the record it was copied with. */
function follow(copies: readonly Copy[], from: View, size: number, depth: number, found: View[]): void {
  const { area, offset } = from.item;
  for (const [near, far] of copies) {
    if (near.area !== area || near.start < offset || near.start >= offset + size) continue;
    if (far.start !== far.item.offset || found.some(({ item }) => item === far.item)) continue;
    const length = Math.min(near.end - near.start, far.item.size, offset + size - near.start);
    if (near.item !== found[0].item && length < Math.min(SHORTEST_VIEW, found[0].item.size / 2)) continue;
    const view = { item: far.item, offset: from.offset + near.start - offset };
    const finer = fieldsBetween(far.item, far.start, far.start + length);
    const gain = finer - fieldsBetween(from.item, near.start, near.start + length);
    if (gain > 0) found.push(view);
    if (gain >= 0 && depth < DEEPEST_CHAIN) follow(copies, view, length, depth + 1, found);
  }
}

export function viewsOf(program: Program, root: DataItem, size: number): View[] {
  const copies = copiesOf(program);
  const found: View[] = [{ item: root, offset: 0 }];
  follow(copies, found[0], size, 1, found);
  follow(
    copies.map(([from, to]) => [to, from]),
    found[0],
    size,
    1,
    found,
  );
  return found.slice(1);
}
