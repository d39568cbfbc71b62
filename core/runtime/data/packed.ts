// Packed decimal: two digits a byte, then a sign.
import { badData } from '../fault.ts';
import { digitsOf } from './digits.ts';
import type { NumericFormat } from './format.ts';
import { normalize, type Integer } from './integer.ts';

export function isValidPacked(bytes: Uint8Array, offset: number, format: NumericFormat): boolean {
  const last = offset + format.size - 1;
  if (last >= bytes.length) return false;
  for (let at = offset; at <= last; at++) {
    const low = bytes[at] & 15;
    const isSign = at === last && format.signNibble;
    if (bytes[at] >> 4 > 9 || low > 9 !== isSign) return false;
  }
  return true;
}

/** The NUMERIC test also wants a sign that suits the PICTURE. */
export function isNumericPacked(bytes: Uint8Array, offset: number, format: NumericFormat): boolean {
  if (!isValidPacked(bytes, offset, format)) return false;
  const sign = bytes[offset + format.size - 1] & 15;
  return !format.signNibble || sign === 15 || (format.signed && (sign === 12 || sign === 13));
}

function firstDigitNibble(format: NumericFormat): number {
  return format.size * 2 - format.digits - (format.signNibble ? 1 : 0);
}

export function readPacked(bytes: Uint8Array, offset: number, format: NumericFormat): Integer {
  if (!isValidPacked(bytes, offset, format)) badData(format.item, bytes, offset, format.size);
  const first = firstDigitNibble(format);
  const end = first + format.digits;
  let value = 0;
  for (let nibble = first; nibble < end; nibble++) {
    const byte = bytes[offset + (nibble >> 1)];
    value = value * 10 + (nibble & 1 ? byte & 15 : byte >> 4);
  }
  let size: Integer = value;
  if (value > Number.MAX_SAFE_INTEGER) {
    const hex = Buffer.from(bytes.subarray(offset, offset + format.size)).toString('hex');
    size = normalize(BigInt(hex.slice(first, end)));
  }
  const sign = bytes[offset + format.size - 1] & 15;
  return format.signed && (sign === 13 || sign === 11) ? -size : size;
}

/** Keeps the low-order digits. */
export function writePacked(bytes: Uint8Array, offset: number, format: NumericFormat, value: Integer): void {
  const digits = digitsOf(value, format.digits);
  let any = 0;
  for (let at = 0, index = -firstDigitNibble(format); at < format.size; at++, index += 2) {
    const pair = (index >= 0 ? digits[index] << 4 : 0) | (index + 1 < format.digits ? digits[index + 1] : 0);
    any |= pair;
    bytes[offset + at] = pair;
  }
  if (format.signNibble) bytes[offset + format.size - 1] |= !format.signed ? 15 : value < 0 && any !== 0 ? 13 : 12;
}
