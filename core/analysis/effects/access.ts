// The bytes that an operand touches, and how two such sets of bytes meet.
import type { DataItem, DataReference, Expression, StorageArea } from '../../cobol/model/index.ts';

/** A table whose subscript is not known: the run is met again every `stride` bytes. */
export interface Repeat {
  readonly stride: number;
  readonly count: number;
}

/** A run of bytes, `end` being exclusive, and its repeats from the outermost table inwards. */
export interface ByteRange {
  readonly area: StorageArea;
  readonly start: number;
  readonly end: number;
  readonly repeats: readonly Repeat[];
}

export interface Access extends ByteRange {
  readonly item: DataItem;
  /** Absent where the statement does not name the item, as with the record that a READ fills. */
  readonly reference: DataReference | undefined;
  /** False when only some of the bytes are touched, and a subscript or position says which at run time. */
  readonly exact: boolean;
}

const NO_REPEATS: readonly Repeat[] = [];

/** Past this many occurrences, tables of different strides that share storage are taken to meet. */
const MOST_OCCURRENCES_COMPARED = 256;

export function integerValue(expression: Expression): number | undefined {
  if (expression.kind === 'number') return expression.scale === 0 ? Number(expression.unscaled) : undefined;
  if (expression.kind === 'length-of' && expression.operand.kind === 'reference') {
    const { item, modifier } = expression.operand;
    return modifier || item.variableTables.length > 0 ? undefined : item.size;
  }
  if (expression.kind !== 'binary' || (expression.operator !== '+' && expression.operator !== '-')) return undefined;
  const left = integerValue(expression.left);
  const right = integerValue(expression.right);
  if (left === undefined || right === undefined) return undefined;
  return expression.operator === '+' ? left + right : left - right;
}

function repeatOf(table: DataItem): Repeat {
  return { stride: table.size, count: Math.max(1, table.occurs?.max ?? 1) };
}

/** Every occurrence of an item. */
export function accessOfItem(item: DataItem): Access {
  const repeats = item.dimensions.length > 0 ? item.dimensions.map(repeatOf) : NO_REPEATS;
  const { area, offset } = item;
  return { area, start: offset, end: offset + item.size, repeats, item, reference: undefined, exact: !repeats.length };
}

export function accessOf(reference: DataReference): Access {
  const { item, modifier } = reference;
  let start = item.offset;
  let repeats = NO_REPEATS;
  item.dimensions.forEach((table, position) => {
    const subscript = reference.subscripts[position] && integerValue(reference.subscripts[position]);
    if (subscript === undefined) repeats = [...repeats, repeatOf(table)];
    else start += (subscript - 1) * table.size;
  });
  let end = start + item.size;
  let exact = repeats.length === 0;
  if (modifier) {
    const unit = item.usage === 'national' || item.usage === 'dbcs' ? 2 : 1;
    const position = integerValue(modifier.start);
    const length = modifier.length && integerValue(modifier.length);
    if (position !== undefined) start += (position - 1) * unit;
    if (position !== undefined && length !== undefined) end = start + length * unit;
    else if (position === undefined || modifier.length) exact = false;
  }
  return { area: item.area, start, end, repeats, item, reference, exact };
}

export function plainRange(area: StorageArea, start: number, end: number): ByteRange {
  return { area, start, end, repeats: NO_REPEATS };
}

/** Where the last occurrence ends. */
export function farEnd(range: ByteRange): number {
  let end = range.end;
  for (const { stride, count } of range.repeats) end += stride * (count - 1);
  return end;
}

function occurrence(range: ByteRange, index: number): ByteRange {
  const shift = range.repeats[0].stride * index;
  return { area: range.area, start: range.start + shift, end: range.end + shift, repeats: range.repeats.slice(1) };
}

/** Each run of a range on its own, in storage order, up to `limit` of them. */
export function runsOf(range: ByteRange, limit: number): ByteRange[] {
  if (range.repeats.length === 0) return [range];
  const runs: ByteRange[] = [];
  for (let index = 0; index < range.repeats[0].count && runs.length < limit; index++) {
    runs.push(...runsOf(occurrence(range, index), limit - runs.length));
  }
  return runs;
}

/** Whether two ranges can share a byte. Two columns of one table never do. */
export function overlaps(one: ByteRange, other: ByteRange): boolean {
  if (one.area !== other.area || one.start >= farEnd(other) || other.start >= farEnd(one)) return false;
  if (one.repeats.length === 0 && other.repeats.length === 0) return true;
  const [outer, inner] = (one.repeats[0]?.stride ?? 0) >= (other.repeats[0]?.stride ?? 0) ? [one, other] : [other, one];
  const { stride, count } = outer.repeats[0];
  if (stride === 0) return false;
  const probe = inner.repeats[0]?.stride === stride ? occurrence(inner, 0) : inner;
  // With equal strides only the distance between rows matters, so one row of the other is tried against any row.
  const [lowest, highest] = probe === inner ? [0, count - 1] : [-Infinity, Infinity];
  const first = Math.max(lowest, Math.floor((probe.start - farEnd(occurrence(outer, 0))) / stride) + 1);
  const last = Math.min(highest, Math.ceil((farEnd(probe) - outer.start) / stride) - 1);
  if (last - first > MOST_OCCURRENCES_COMPARED) return true;
  for (let index = first; index <= last; index++) {
    if (overlaps(occurrence(outer, index), probe)) return true;
  }
  return false;
}

/** Whether a single run holds every byte of another range. */
export function covers(outer: ByteRange, inner: ByteRange): boolean {
  return outer.area === inner.area && outer.start <= inner.start && outer.end >= farEnd(inner);
}
