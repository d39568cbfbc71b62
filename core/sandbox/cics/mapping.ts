// Basic mapping support: between a symbolic map's bytes and the fields on the screen.
import type { BmsField, BmsMap } from '../../mainframe/bms/model.ts';
import { continuesGroup, symbolicLayout, type SymbolicSlot } from '../../mainframe/bms/symbolic-map.ts';
import { type Charset, charsetOf } from '../../text/charset.ts';
import { COLUMNS, type Screen, type ScreenField, type Transmission } from './screen.ts';

export interface MapOutput {
  /** The symbolic map. Absent for MAPONLY. */
  readonly data: Uint8Array | undefined;
  readonly dataOnly: boolean;
  /** CURSOR without a value: the cursor goes to the first field whose length is -1. */
  readonly symbolicCursor: boolean;
  readonly program: string;
}

const COLORS = ['BLUE', 'RED', 'PINK', 'GREEN', 'TURQUOISE', 'YELLOW', 'NEUTRAL'];
const HIGHLIGHTS: Readonly<Partial<Record<number, string>>> = { 0xf1: 'BLINK', 0xf2: 'REVERSE', 0xf4: 'UNDERLINE' };
const BITS = { protected: 0x20, numeric: 0x10, display: 0x0c, bright: 0x08, modified: 0x01 } as const;
const FIELD_ERASED = 0x80;
/** What RECEIVE MAP leaves in the flag byte, which a program often sends back untouched. */
const INPUT_FLAGS = [0, 0x02, FIELD_ERASED, 0x82];
const ATTRIBUTE_OFFSET = 2;

/** Attribute bytes are written as characters, so outside EBCDIC the character says which byte is meant. */
function hostByte(byte: number, charset: Charset): number {
  return charset.isEbcdic || byte >= 0x80 || byte < 0x20
    ? byte
    : charsetOf('ibm037').encode(String.fromCharCode(byte))[0];
}

function positionOf(map: BmsMap, field: BmsField, occurrence: number): number {
  const attribute = (map.line + field.row - 2) * COLUMNS + map.column + field.column - 2;
  return attribute + (continuesGroup(field, map) ? 0 : 1) + occurrence * (field.length + 1);
}

function decode(bytes: Uint8Array, field: BmsField, charset: Charset): string {
  const text = field.characters === 'wide' ? charset.decodeWide(bytes) : charset.decode(bytes);
  return text.replace(/[^\P{Cc}\0]/gu, ' ');
}

function initialField(map: BmsMap, field: BmsField, position: number, program: string, charset: Charset): ScreenField {
  const host = charsetOf(charset.isEbcdic ? charset.name : field.characters === 'narrow' ? 'ibm037' : 'ibm930');
  return {
    position,
    length: field.length,
    text: field.initial ?? decode(Uint8Array.from(field.initialBytes ?? []), field, host),
    protected: field.protection !== 'unprotected',
    numeric: field.numeric,
    intensity: field.intensity,
    modified: field.modified,
    color: field.color === 'DEFAULT' ? undefined : field.color,
    highlight: field.highlight === 'OFF' ? undefined : field.highlight,
    source: { map: map.name, name: field.name, program, location: field.location },
  };
}

export function sendMap(screen: Screen, map: BmsMap, output: MapOutput, charset: Charset): void {
  const { slots } = symbolicLayout(map);
  const { data, dataOnly, program } = output;
  let requestedCursor: number | undefined;
  for (const field of map.fields) {
    for (let occurrence = 0; occurrence < (field.occurs ?? 1); occurrence++) {
      const position = positionOf(map, field, occurrence);
      const shown = dataOnly ? screen.at(position) : initialField(map, field, position, program, charset);
      if (!shown) continue;
      screen.put(shown);
      if (field.cursor && !dataOnly && occurrence === 0) screen.cursor = position;
      const slot = slots.find((candidate) => candidate.field === field && candidate.occurrence === occurrence);
      if (!slot || !data) continue;
      if (data[slot.data]) shown.text = decode(data.subarray(slot.data, slot.data + field.length), field, charset);
      if (slot.header === undefined) continue;
      if (data[slot.header] === 0xff && data[slot.header + 1] === 0xff) requestedCursor ??= position;
      applyAttributes(shown, map, data.subarray(slot.header + ATTRIBUTE_OFFSET, slot.data), charset);
    }
  }
  if (output.symbolicCursor && requestedCursor !== undefined) screen.cursor = requestedCursor;
}

function applyAttributes(shown: ScreenField, map: BmsMap, bytes: Uint8Array, charset: Charset): void {
  const [basic = 0, ...extended] = bytes.map((byte) => hostByte(byte, charset));
  if (!INPUT_FLAGS.includes(basic)) {
    const display = basic & BITS.display;
    shown.protected = (basic & BITS.protected) !== 0;
    shown.numeric = (basic & BITS.numeric) !== 0;
    shown.modified = (basic & BITS.modified) !== 0;
    shown.intensity = display === BITS.display ? 'dark' : display === BITS.bright ? 'bright' : 'normal';
  }
  const color = extended[map.symbolicAttributes.indexOf('COLOR')];
  const highlight = extended[map.symbolicAttributes.indexOf('HILIGHT')];
  if (color) shown.color = COLORS[color - 0xf1];
  if (highlight) shown.highlight = HIGHLIGHTS[highlight];
}

/** The symbolic input map. Undefined, for MAPFAIL, when the key sent no field. */
export function receiveMap(input: Transmission, map: BmsMap, charset: Charset): Uint8Array | undefined {
  if (input.fields.size === 0) return undefined;
  const { slots, size } = symbolicLayout(map);
  const record = new Uint8Array(size);
  for (const slot of slots) {
    const text = input.fields.get(positionOf(map, slot.field, slot.occurrence));
    if (text !== undefined) storeInput(record, slot, text, charset);
  }
  return record;
}

function storeInput(record: Uint8Array, { field, header, data }: SymbolicSlot, text: string, charset: Charset): void {
  const encode = (part: string): Uint8Array =>
    field.characters === 'wide' ? charset.encodeWide(part) : charset.encode(part);
  // Shift codes take room in the field, and a character is never cut in half to make it.
  const characters = [...text];
  while (encode(characters.join('')).length > field.length) characters.pop();
  const bytes = encode(characters.join(''));
  if (header !== undefined)
    record.set([bytes.length >> 8, bytes.length & 0xff, bytes.length ? 0 : FIELD_ERASED], header);
  if (bytes.length === 0) return;
  record.fill(field.fill === 'zero' ? charset.zero : charset.space, data, data + field.length);
  record.set(bytes, field.justify === 'right' ? data + field.length - bytes.length : data);
}
