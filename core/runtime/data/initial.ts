// What storage holds before the first statement: VALUE clauses, and spaces or zeros elsewhere.
import type { DataItem, Literal } from '../../cobol/model/index.ts';
import { fillPattern, moveLeft } from './bytes.ts';
import type { Characters } from './characters.ts';
import { decimal, parseDecimal } from './decimal.ts';
import { textEditOf } from './editing.ts';
import { isNumeric, isWide } from './format.ts';
import { literalBytes, repeats, type Collation } from './literals.ts';
import { writeNumber } from './numeric.ts';

export function padOf(wide: boolean, characters: Characters): Uint8Array {
  return wide ? characters.wideSpace : Uint8Array.of(characters.space);
}

/** Stores a literal as a VALUE clause does: text is neither edited nor justified. */
export function storeValue(
  item: DataItem,
  literal: Literal,
  bytes: Uint8Array,
  offset: number,
  characters: Characters,
  collation: Collation,
): void {
  const takesNumber = isNumeric(item) || item.category === 'numeric-edited';
  const isZero = literal.kind === 'figurative' && literal.figurative === 'zero';
  const quoted = isNumeric(item) && literal.kind === 'text' && !literal.all ? parseDecimal(literal.text) : undefined;
  const value = literal.kind === 'number' ? literal : isZero ? decimal(0) : quoted;
  if (takesNumber && value) {
    writeNumber(item, bytes, offset, characters, value);
    return;
  }
  const wide = isWide(item) || (literal.kind === 'text' && literal.wide);
  const text = literalBytes(literal, characters, wide, collation);
  if (repeats(literal)) fillPattern(bytes, offset, item.size, text);
  else moveLeft(text, 0, text.length, bytes, offset, item.size, padOf(isWide(item), characters));
}

/** Spaces or zero, as INITIALIZE gives an elementary item. */
export function storeDefault(item: DataItem, bytes: Uint8Array, offset: number, characters: Characters): void {
  if (isNumeric(item) || item.category === 'numeric-edited') writeNumber(item, bytes, offset, characters, decimal(0));
  else fillPattern(bytes, offset, item.size, textEditOf(item, characters)?.template ?? padOf(isWide(item), characters));
}

/** Initialises one occurrence of `item`, which starts at `offset`. Without a collation, VALUE clauses are ignored. */
export function initializeItem(
  item: DataItem,
  bytes: Uint8Array,
  offset: number,
  characters: Characters,
  collation: Collation | undefined,
): void {
  if (item.value && collation) storeValue(item, item.value, bytes, offset, characters, collation);
  else if (item.children.length === 0) storeDefault(item, bytes, offset, characters);
  else {
    bytes.fill(characters.space, offset, offset + item.size);
    for (const child of item.children) {
      if (!child.redefines) initializeTable(child, bytes, offset + child.offset - item.offset, characters, collation);
    }
  }
}

/** Initialises every occurrence. */
export function initializeTable(
  item: DataItem,
  bytes: Uint8Array,
  offset: number,
  characters: Characters,
  collation: Collation | undefined,
): void {
  initializeItem(item, bytes, offset, characters, collation);
  const total = item.size * (item.occurs?.max ?? 1);
  for (let done = item.size; done < total; done *= 2) {
    bytes.copyWithin(offset + done, offset, offset + Math.min(done, total - done));
  }
}
