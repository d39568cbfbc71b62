// Works out each item's offset and size.
import type { DataItem, Dialect, Picture, SignClause, Usage } from './model/index.ts';

function binarySize(digits: number, dialect: Dialect): number {
  if (digits <= 2 && dialect === 'gnucobol') return 1;
  if (digits <= 4) return 2;
  if (digits <= 9) return 4;
  return digits <= 18 ? 8 : 16;
}

export interface Elementary {
  readonly usage: Usage;
  readonly picture: Picture | undefined;
  readonly sign: SignClause | undefined;
}

/** The bytes that an elementary item takes. */
export function elementarySize({ usage, picture, sign }: Elementary, dialect: Dialect): number {
  const digits = picture?.digits ?? 0;
  const characters = (picture?.length ?? 0) + (sign?.separate ? 1 : 0);
  switch (usage) {
    case 'display':
      return characters;
    case 'national':
    case 'dbcs':
      return characters * 2;
    case 'packed':
      return Math.floor(digits / 2) + 1;
    case 'comp-6':
      return Math.ceil(digits / 2);
    case 'binary':
    case 'comp-5':
      return binarySize(digits, dialect);
    case 'comp-x':
      return Math.ceil((digits * Math.log2(10) + (picture?.signed ? 1 : 0)) / 8);
    case 'comp-1':
    case 'index':
    case 'pointer':
      return 4;
    case 'comp-2':
      return 8;
  }
}

/** The boundary that SYNCHRONIZED asks for, by IBM's rules for slack bytes. */
function boundaryOf(item: DataItem): number {
  if (!item.synchronized) return 1;
  switch (item.usage) {
    case 'binary':
    case 'comp-5':
      return Math.min(item.size, 4);
    case 'comp-1':
    case 'comp-2':
    case 'index':
    case 'pointer':
      return item.size;
    default:
      return 1;
  }
}

function roundUp(value: number, boundary: number): number {
  return Math.ceil(value / boundary) * boundary;
}

/** The bytes that an item takes with all its occurrences. */
export function extentOf(item: DataItem): number {
  return item.size * (item.occurs?.max ?? 1);
}

/** Places an item at or just after `offset`, and returns the widest boundary that anything in it needs. */
function place(item: DataItem, offset: number, enclosing: readonly DataItem[]): number {
  item.dimensions = item.occurs ? [...enclosing, item] : enclosing;
  if (item.children.length === 0) {
    const boundary = boundaryOf(item);
    item.offset = item.redefines ? offset : roundUp(offset, boundary);
    return boundary;
  }
  item.offset = offset;
  let end = offset;
  let boundary = 1;
  for (const child of item.children) {
    boundary = Math.max(boundary, place(child, child.redefines?.offset ?? end, item.dimensions));
    end = Math.max(end, child.offset + extentOf(child));
    if (child.incomplete) item.incomplete = true;
    if (child.redefines) continue;
    if (child.occurs?.dependingOn) item.variableTables = [...item.variableTables, child];
    if (child.variableTables.length > 0) item.variableTables = [...item.variableTables, ...child.variableTables];
  }
  item.size = item.occurs ? roundUp(end - offset, boundary) : end - offset;
  return boundary;
}

/** Lays out a level 01 or 77 item whose elementary items already have their sizes, and grows its area to fit. */
export function layOutRecord(record: DataItem): void {
  place(record, 0, record.dimensions);
  record.area.size = Math.max(record.area.size, extentOf(record));
}

/** The size of a group with every OCCURS DEPENDING ON table at its minimum. */
export function minimumSize(item: DataItem): number {
  let size = item.size;
  for (const child of item.children) {
    if (child.redefines) continue;
    const count = child.occurs?.dependingOn ? child.occurs.min : (child.occurs?.max ?? 1);
    size -= extentOf(child) - count * minimumSize(child);
  }
  return size;
}
