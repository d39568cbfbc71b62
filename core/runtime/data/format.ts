// How a numeric item holds its value.
import type { DataItem } from '../../cobol/model/index.ts';
import type { Characters } from './characters.ts';

export interface NumericFormat {
  readonly kind: 'zoned' | 'packed' | 'binary';
  /** For naming the field in an abend. */
  readonly item: DataItem | undefined;
  readonly size: number;
  readonly digits: number;
  readonly scale: number;
  readonly signed: boolean;
  readonly signLeading: boolean;
  readonly signSeparate: boolean;
  /** COMP-5, COMP-X, indexes and pointers hold whatever their bytes can, whatever the PICTURE says. */
  readonly fullRange: boolean;
  /** False for COMP-6. */
  readonly signNibble: boolean;
  readonly characters: Characters;
}

export function isFixedPoint(item: DataItem): boolean {
  return item.category === 'numeric' || item.category === 'index' || item.category === 'pointer';
}

export function isFloatingPoint(item: DataItem): boolean {
  return item.category === 'float' || item.category === 'external-float';
}

export function isNumeric(item: DataItem): boolean {
  return isFixedPoint(item) || isFloatingPoint(item);
}

export function isWide(item: DataItem): boolean {
  return item.category === 'national' || item.category === 'national-edited' || item.category === 'dbcs';
}

function kindOf({ usage }: DataItem): NumericFormat['kind'] {
  if (usage === 'display' || usage === 'national') return 'zoned';
  return usage === 'packed' || usage === 'comp-6' ? 'packed' : 'binary';
}

const formats = new WeakMap<DataItem, NumericFormat>();

export function formatOf(item: DataItem, characters: Characters): NumericFormat {
  let format = formats.get(item);
  if (format?.characters !== characters) formats.set(item, (format = describe(item, characters)));
  return format;
}

function describe(item: DataItem, characters: Characters): NumericFormat {
  const { picture, usage } = item;
  return {
    kind: kindOf(item),
    item,
    size: item.size,
    digits: picture?.digits || 9,
    scale: picture?.scale ?? 0,
    signed: picture?.signed ?? usage === 'index',
    signLeading: item.sign?.leading ?? false,
    signSeparate: item.sign?.separate ?? false,
    fullRange: kindOf(item) === 'binary' && usage !== 'binary',
    signNibble: usage !== 'comp-6',
    characters,
  };
}

/** The format of a computed value or a literal, which has no item. */
export function zonedFormat(digits: number, scale: number, signed: boolean, characters: Characters): NumericFormat {
  return {
    kind: 'zoned',
    item: undefined,
    size: digits,
    digits,
    scale,
    signed,
    signLeading: false,
    signSeparate: false,
    fullRange: false,
    signNibble: true,
    characters,
  };
}
