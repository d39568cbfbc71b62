// Reads DFHMSD, DFHMDI and DFHMDF macros into mapsets.
import { displayWidth } from '../../text/columns.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { problem } from '../card-image.ts';
import { type Macro, readMacros } from '../macros.ts';
import { sublist, unquote, wholeNumber } from '../operands.ts';
import type { BmsField, BmsFile, BmsMap, ExtendedAttribute, Mapset } from './model.ts';

/** In the order of their bytes in a symbolic map. */
const EXTENDED: readonly ExtendedAttribute[] = ['COLOR', 'PS', 'HILIGHT', 'VALIDN', 'OUTLINE', 'SOSI', 'TRANSP'];
const MAX_FIELD_BYTES = 240 * 240;

/** An operand's value in upper case, from the nearest macro that gives it. */
function inherited(keyword: string, ...macros: readonly Macro[]): string | undefined {
  return macros
    .find((macro) => macro.keywords.has(keyword))
    ?.keywords.get(keyword)
    ?.toUpperCase();
}

export function readBms(source: SourceFile): BmsFile {
  const diagnostics: Diagnostic[] = [];
  const mapsets: Mapset[] = [];
  let set: { readonly macro: Macro; readonly maps: BmsMap[] } | undefined;
  let current: { readonly macro: Macro; readonly map: BmsMap; readonly fields: BmsField[] } | undefined;
  for (const macro of readMacros(source, diagnostics)) {
    const { operation, location, label } = macro;
    if (operation === 'DFHMSD') {
      current = undefined;
      set = inherited('TYPE', macro) === 'FINAL' ? undefined : { macro, maps: [] };
      const mode = inherited('MODE', macro);
      if (!set) continue;
      mapsets.push({
        name: label ?? '',
        location,
        mode: mode === 'IN' || mode === 'INOUT' ? mode : 'OUT',
        separateStorage: inherited('STORAGE', macro) === 'AUTO',
        maps: set.maps,
      });
    } else if (operation === 'DFHMDI' && set) {
      const fields: BmsField[] = [];
      current = { macro, fields, map: mapOf(macro, set.macro, fields) };
      set.maps.push(current.map);
    } else if (operation === 'DFHMDF' && set && current) {
      const field = fieldOf(macro, [current.macro, set.macro], current.map);
      if (field.length * (field.occurs ?? 1) <= MAX_FIELD_BYTES) current.fields.push(field);
      else diagnostics.push(problem(location, 'bms-syntax', 'The field is too long.', 'フィールドが長すぎます。'));
    } else if (operation === 'DFHMDI' || operation === 'DFHMDF') {
      const outer = set ? 'DFHMDI' : 'DFHMSD';
      const en = `${operation} has no ${outer} before it.`;
      diagnostics.push(problem(location, 'bms-syntax', en, `${operation} の前に ${outer} がありません。`));
    }
  }
  return { mapsets, diagnostics };
}

function mapOf(macro: Macro, set: Macro, fields: readonly BmsField[]): BmsMap {
  const [rows, columns] = sublist(macro.keywords.get('SIZE')).map(wholeNumber);
  const listed = inherited('DSATTS', macro, set);
  const basic = inherited('EXTATT', macro, set) === 'YES' ? EXTENDED.slice(0, 4) : [];
  return {
    name: macro.label ?? '',
    location: macro.location,
    rows: rows || 24,
    columns: columns || 80,
    line: wholeNumber(macro.keywords.get('LINE')) || 1,
    column: wholeNumber(macro.keywords.get('COLUMN')) || 1,
    controls: sublist(inherited('CTRL', macro, set)),
    prefixed: (inherited('TIOAPFX', macro, set) ?? (inherited('STORAGE', set) ? 'YES' : 'NO')) === 'YES',
    symbolicAttributes: listed ? EXTENDED.filter((attribute) => sublist(listed).includes(attribute)) : basic,
    fields,
  };
}

function fieldOf(macro: Macro, outer: readonly Macro[], map: BmsMap): BmsField {
  const text = (keyword: string): string | undefined => {
    const value = macro.keywords.get(keyword);
    return value === undefined ? undefined : unquote(value).replaceAll('&&', '&');
  };
  const attributes = sublist(inherited('ATTRB', macro) ?? 'ASKIP');
  const justify = sublist(inherited('JUSTIFY', macro));
  const numeric = attributes.includes('NUM');
  const right = justify.length > 0 ? justify.includes('RIGHT') || justify.join() === 'ZERO' : numeric;
  const initial = text('INITIAL') ?? text('GINIT');
  const hexadecimal = text('XINIT')?.match(/[\dA-F]{2}/gi);
  const initialBytes = hexadecimal?.map((pair) => parseInt(pair, 16));
  const wide = ['8', "X'F8'"].includes(inherited('PS', macro, ...outer) ?? '');
  return {
    name: macro.label,
    location: macro.location,
    ...positionOf(macro, map),
    length: wholeNumber(macro.keywords.get('LENGTH')) ?? initialBytes?.length ?? displayWidth(initial ?? ''),
    protection: attributes.includes('ASKIP') ? 'skip' : attributes.includes('PROT') ? 'protected' : 'unprotected',
    intensity: attributes.includes('BRT') ? 'bright' : attributes.includes('DRK') ? 'dark' : 'normal',
    numeric,
    modified: attributes.includes('FSET'),
    cursor: attributes.includes('IC'),
    color: inherited('COLOR', macro, ...outer),
    highlight: inherited('HILIGHT', macro, ...outer),
    characters: wide ? 'wide' : inherited('SOSI', macro, ...outer) === 'YES' ? 'mixed' : 'narrow',
    initial,
    initialBytes,
    justify: right ? 'right' : 'left',
    fill: justify.includes('ZERO') || (right && !justify.includes('BLANK')) ? 'zero' : 'blank',
    pictureIn: text('PICIN'),
    pictureOut: text('PICOUT'),
    occurs: wholeNumber(macro.keywords.get('OCCURS')),
    group: inherited('GRPNAME', macro),
  };
}

/** POS is a row and a column, or an offset from 0. Without it a field follows the one before. */
function positionOf(macro: Macro, map: BmsMap): { readonly row: number; readonly column: number } {
  const [first, second] = sublist(macro.keywords.get('POS')).map(wholeNumber);
  if (first !== undefined && second !== undefined) return { row: first, column: second };
  const last = map.fields.at(-1);
  const after = last ? (last.row - 1) * map.columns + last.column - 1 + (last.length + 1) * (last.occurs ?? 1) : 0;
  const offset = first ?? after;
  return { row: Math.floor(offset / map.columns) + 1, column: (offset % map.columns) + 1 };
}
