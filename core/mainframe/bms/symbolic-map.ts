// The symbolic map: the records through which a program reaches a map's fields, as offsets and as a copybook.
import type { BmsField, BmsMap, ExtendedAttribute, Mapset } from './model.ts';

const PREFIX_BYTES = 12;
/** A halfword for the length, and the flag or attribute byte. */
const HEADER_BYTES = 3;

const SUFFIXES: Readonly<Record<ExtendedAttribute, string>> = {
  COLOR: 'C',
  PS: 'P',
  HILIGHT: 'H',
  VALIDN: 'V',
  OUTLINE: 'U',
  SOSI: 'M',
  TRANSP: 'T',
};

/** One occurrence of a named field in the record. */
export interface SymbolicSlot {
  readonly field: BmsField;
  /** From 0. */
  readonly occurrence: number;
  /** Where the length, the attribute and the extended attributes lie. Later fields of a group have none. */
  readonly header: number | undefined;
  readonly data: number;
}

/** Whether the field shares the attribute byte of the one before it. */
export function continuesGroup(field: BmsField, map: BmsMap): boolean {
  return field.group !== undefined && map.fields[map.fields.indexOf(field) - 1]?.group === field.group;
}

export function symbolicLayout(map: BmsMap): { readonly slots: readonly SymbolicSlot[]; readonly size: number } {
  const slots: SymbolicSlot[] = [];
  let size = map.prefixed ? PREFIX_BYTES : 0;
  for (const field of map.fields.filter(({ name }) => name)) {
    for (let occurrence = 0; occurrence < (field.occurs ?? 1); occurrence++) {
      const header = continuesGroup(field, map) ? undefined : size;
      if (header !== undefined) size += HEADER_BYTES + map.symbolicAttributes.length;
      slots.push({ field, occurrence, header, data: size });
      size += field.length;
    }
  }
  return { slots, size };
}

/** The copybook that assembling the mapset with TYPE=DSECT would give, in fixed format. */
export function symbolicMapText(mapset: Mapset): string {
  const sides = mapset.mode === 'INOUT' ? (['I', 'O'] as const) : ([mapset.mode === 'IN' ? 'I' : 'O'] as const);
  const lines: string[] = [];
  let overlaid: string | undefined;
  for (const map of mapset.maps) {
    if (mapset.separateStorage) overlaid = undefined;
    for (const side of sides) {
      lines.push(`01  ${map.name}${side}${overlaid ? ` REDEFINES ${overlaid}` : ''}.`);
      overlaid ??= map.name + side;
      const entries = map.fields.flatMap((field) => fieldEntries(field, map, side, mapset.mode === 'INOUT'));
      if (map.prefixed || entries.length === 0) entries.unshift(entry(2, `FILLER PIC X(${PREFIX_BYTES})`));
      lines.push(...entries);
    }
  }
  return lines.map((line) => `       ${line}\n`).join('');
}

function entry(level: number, text: string): string {
  return `${'  '.repeat(level)}0${level}  ${text}.`;
}

function fieldEntries(field: BmsField, map: BmsMap, side: 'I' | 'O', both: boolean): string[] {
  const { name, occurs, group } = field;
  if (!name) return [];
  const level = occurs || group ? 3 : 2;
  const entries: string[] = [];
  if (occurs) entries.push(entry(2, `${side === 'I' ? `${name}D` : 'FILLER'} OCCURS ${occurs} TIMES`));
  if (!continuesGroup(field, map)) {
    if (group && !occurs) entries.push(entry(2, side === 'I' || !both ? group : 'FILLER'));
    const extended = map.symbolicAttributes;
    if (side === 'I') {
      entries.push(entry(level, `${name}L COMP PIC S9(4)`), entry(level, `${name}F PIC X`));
      if (both && !occurs) entries.push(entry(level, `FILLER REDEFINES ${name}F`), entry(level + 1, `${name}A PIC X`));
      if (extended.length > 0) entries.push(entry(level, `FILLER PIC X(${extended.length})`));
    } else {
      if (both && !occurs) entries.push(entry(level, 'FILLER PIC X(3)'));
      else entries.push(entry(level, 'FILLER PIC X(2)'), entry(level, `${name}A PIC X`));
      entries.push(...extended.map((attribute) => entry(level, `${name}${SUFFIXES[attribute]} PIC X`)));
    }
  }
  const picture = (side === 'I' ? field.pictureIn : field.pictureOut) ?? `X(${field.length})`;
  if (field.length > 0) entries.push(entry(level, `${name}${side} PIC ${picture}`));
  return entries;
}
