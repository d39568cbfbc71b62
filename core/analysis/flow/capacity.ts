// How much an item can hold, in the terms that decide whether a MOVE loses something.
import type { DataItem } from '../../cobol/model/index.ts';

export type Shape = Pick<DataItem, 'category' | 'picture' | 'usage' | 'size'>;

export function isNumber({ category }: Shape): boolean {
  return category === 'numeric' || category === 'numeric-edited';
}

/** Digits before the decimal point. Undefined for what is not a fixed-point number. */
export function integerDigits(item: Shape): number | undefined {
  return isNumber(item) && item.picture ? Math.max(0, item.picture.digits - item.picture.scale) : undefined;
}

export function isBinary({ usage }: Shape): boolean {
  return usage === 'binary' || usage === 'comp-5' || usage === 'comp-x';
}

/** Characters, for an item that holds text. A number counts its digits. */
export function characters(item: Shape): number {
  if (item.category === 'numeric' && item.picture) return item.picture.digits;
  return item.picture?.length ?? item.size;
}

/** Whether the same bytes mean the same number in both items. */
export function sameRepresentation(one: Shape, other: Shape): boolean {
  const sameUsage = one.usage === other.usage || (isBinary(one) && isBinary(other));
  return sameUsage && one.size === other.size && one.picture?.scale === other.picture?.scale;
}
