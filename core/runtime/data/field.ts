// The handle on a run of bytes that ports, hooks and tests use.
import type { DataItem } from '../../cobol/model/index.ts';
import type { Field } from '../api/ports.ts';
import { Fault } from '../fault.ts';
import { moveLeft, moveRight } from './bytes.ts';
import type { Characters } from './characters.ts';
import { decimal, formatDecimal, parseDecimal, toDouble, type Decimal } from './decimal.ts';
import { editText, textEditOf } from './editing.ts';
import { isNumeric, isWide, zonedFormat, type NumericFormat } from './format.ts';
import { padOf } from './initial.ts';
import { magnitude, normalize } from './integer.ts';
import { READERS, readNumber, writeFixed, writeNumber } from './numeric.ts';

/** How the bytes are read: as the item describes them, as plain or two-byte text, or as a number that has no item. */
export type Content = 'item' | 'text' | 'wide' | NumericFormat;

export class StorageField implements Field {
  readonly item: DataItem | undefined;
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly length: number;
  private readonly content: Content;
  private readonly characters: Characters;

  constructor(
    item: DataItem | undefined,
    bytes: Uint8Array,
    offset: number,
    length: number,
    content: Content,
    characters: Characters,
  ) {
    this.item = item;
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
    this.content = content;
    this.characters = characters;
  }

  /** The item, unless reference modification has made the bytes plain text. */
  private get described(): DataItem | undefined {
    return this.content === 'item' ? this.item : undefined;
  }

  private get wide(): boolean {
    const { described } = this;
    return described
      ? isWide(described) || (described.usage === 'national' && described.children.length === 0)
      : this.content === 'wide';
  }

  get numeric(): boolean {
    return this.described ? isNumeric(this.described) : typeof this.content === 'object';
  }

  view(): Uint8Array {
    return this.bytes.subarray(this.offset, this.offset + this.length);
  }

  text(): string {
    return this.wide ? this.characters.decodeWide(this.view()) : this.characters.decode(this.view());
  }

  private decimal(): Decimal | undefined {
    const { described, content, bytes, offset } = this;
    if (typeof content === 'object') return decimal(READERS[content.kind](bytes, offset, content), content.scale);
    if (!described || !(this.numeric || described.category === 'numeric-edited')) return parseDecimal(this.text());
    try {
      return readNumber(described, bytes, offset, this.characters);
    } catch (thrown) {
      if (thrown instanceof Fault) return undefined;
      throw thrown;
    }
  }

  value(): string | undefined {
    if (this.numeric) {
      const value = this.decimal();
      return value && formatDecimal(value);
    }
    const text = this.text();
    let end = text.length;
    while (text[end - 1] === ' ' || (text[end - 1] === '\u3000' && this.wide)) end--;
    return text.slice(0, end);
  }

  number(): number {
    const value = this.decimal();
    return value ? toDouble(value) : NaN;
  }

  set(value: string | number | bigint): void {
    const { described, content, bytes, offset, characters } = this;
    const takesNumber = this.numeric || described?.category === 'numeric-edited';
    const parsed = takesNumber ? parseDecimal(String(value)) : undefined;
    if (parsed && described) writeNumber(asStored(described), bytes, offset, characters, parsed);
    else if (parsed && typeof content === 'object') writeFixed(bytes, offset, content, normalize(parsed.unscaled));
    else {
      const text = this.encode(String(value));
      const edit = described && textEditOf(described, characters);
      const move = described?.justified ? moveRight : moveLeft;
      if (edit) editText(text, 0, text.length, bytes, offset, edit);
      else move(text, 0, text.length, bytes, offset, this.length, padOf(this.wide, characters));
    }
  }

  encode(text: string): Uint8Array {
    return this.wide ? this.characters.encodeWide(text) : this.characters.encode(text);
  }

  setBytes(bytes: Uint8Array): void {
    const view = this.view();
    view.set(bytes.subarray(0, view.length));
  }

  child(item: DataItem, subscripts: readonly number[] = []): Field {
    const tables = item.dimensions.slice(this.item?.dimensions.length ?? 0);
    const offset = this.offset + item.offset - (this.item?.offset ?? 0) + displacement(tables, subscripts);
    return new StorageField(item, this.bytes, offset, item.size, 'item', this.characters);
  }
}

/** Services fill a BINARY item to the limit of its bytes: a length of 32,000 goes in a PIC S9(4). */
function asStored(item: DataItem): DataItem {
  return item.usage === 'binary' ? { ...item, usage: 'comp-5' } : item;
}

export function displacement(tables: readonly DataItem[], subscripts: readonly number[]): number {
  return tables.reduce((sum, table, index) => sum + ((subscripts[index] ?? 1) - 1) * table.size, 0);
}

/** A computed number, as zoned digits of its own. */
export function numberField({ unscaled, scale }: Decimal, leastDigits: number, characters: Characters): Field {
  const digits = Math.min(100, Math.max(leastDigits, String(magnitude(unscaled)).length));
  const format = zonedFormat(digits, scale, unscaled < 0n, characters);
  const bytes = new Uint8Array(digits);
  writeFixed(bytes, 0, format, normalize(unscaled));
  return new StorageField(undefined, bytes, 0, digits, format, characters);
}
