// Zoned decimal: a digit a byte, with the sign overpunched or separate.
import { badData } from '../fault.ts';
import type { Characters } from './characters.ts';
import { digitsOf } from './digits.ts';
import { zonedFormat, type NumericFormat } from './format.ts';
import { normalize, type Integer } from './integer.ts';

const NEGATIVE = 16;
const INVALID = 32;
const EXACT_DIGITS = 15;

/** The host's overpunched signs as they look once a file has been converted to ASCII as text. */
export const POSITIVE_OVERPUNCH = '{ABCDEFGHI';
export const NEGATIVE_OVERPUNCH = '}JKLMNOPQR';

/** For the byte that carries the sign: its digit, plus NEGATIVE and INVALID. */
function signTable(ebcdic: boolean): Uint8Array {
  const table = Uint8Array.from({ length: 256 }, (_, byte) => (byte & 15) | INVALID);
  for (let digit = 0; digit < 10; digit++) {
    const positive = ebcdic ? [0xa0, 0xc0, 0xe0, 0xf0] : [0x30, POSITIVE_OVERPUNCH.charCodeAt(digit) - digit];
    const negative = ebcdic ? [0xb0, 0xd0] : [0x70, NEGATIVE_OVERPUNCH.charCodeAt(digit) - digit];
    for (const zone of positive) table[zone + digit] = digit;
    for (const zone of negative) table[zone + digit] = digit | NEGATIVE;
  }
  return table;
}

const EBCDIC_SIGNS = signTable(true);
const ASCII_SIGNS = signTable(false);

function signsOf(format: NumericFormat): Uint8Array {
  return format.characters.ebcdic ? EBCDIC_SIGNS : ASCII_SIGNS;
}

function signOffset(format: NumericFormat): number {
  return format.signLeading ? 0 : format.size - 1;
}

function digitsOffset(format: NumericFormat): number {
  return format.signSeparate && format.signLeading ? 1 : 0;
}

export function isNegativeZoned(bytes: Uint8Array, offset: number, format: NumericFormat): boolean {
  if (!format.signed) return false;
  const byte = bytes[offset + signOffset(format)];
  return format.signSeparate ? byte === format.characters.minus : (signsOf(format)[byte] & NEGATIVE) !== 0;
}

export function isValidZoned(bytes: Uint8Array, offset: number, format: NumericFormat): boolean {
  const { zero, plus, minus } = format.characters;
  const signAt = format.signed ? signOffset(format) : -1;
  for (let index = 0; index < format.size; index++) {
    const byte = bytes[offset + index];
    if (index !== signAt) {
      if (!(byte >= zero && byte <= zero + 9)) return false;
    } else if (format.signSeparate ? byte !== plus && byte !== minus : !(signsOf(format)[byte] < INVALID)) return false;
  }
  return true;
}

/** The NUMERIC test. In ASCII storage, only the host's dialect takes a letter for an overpunched sign. */
export function isNumericZoned(bytes: Uint8Array, offset: number, format: NumericFormat, letters: boolean): boolean {
  if (!isValidZoned(bytes, offset, format)) return false;
  if (letters || !format.signed || format.signSeparate || format.characters.ebcdic) return true;
  const byte = bytes[offset + signOffset(format)];
  return (byte & 0xb0) === 0x30 && (byte & 15) < 10;
}

/** Takes each byte's low half, as the host does when it only moves or compares. A space reads as 0. */
export function readZonedUnchecked(bytes: Uint8Array, offset: number, format: NumericFormat): Integer {
  const start = offset + digitsOffset(format);
  const signAt = format.signed && !format.signSeparate ? offset + signOffset(format) : -1;
  const split = format.digits > EXACT_DIGITS ? start + format.digits - EXACT_DIGITS : start;
  let high = 0n;
  let value = 0;
  for (let at = start; at < start + format.digits; at++) {
    const half = (at === signAt ? signsOf(format)[bytes[at]] : bytes[at]) & 15;
    const digit = half > 9 ? 9 : half;
    if (at >= split) value = value * 10 + digit;
    else if (digit !== 0 || high !== 0n) high = high * 10n + BigInt(digit);
  }
  const size = split === start || high === 0n ? value : normalize(high * 1_000_000_000_000_000n + BigInt(value));
  return isNegativeZoned(bytes, offset, format) ? -size : size;
}

export function readZoned(bytes: Uint8Array, offset: number, format: NumericFormat): Integer {
  if (!isValidZoned(bytes, offset, format)) {
    // The host's arithmetic ignores a sign on an unsigned item.
    const signed = { ...format, signed: true };
    if (format.signed || !format.characters.ebcdic || !isValidZoned(bytes, offset, signed)) {
      badData(format.item, bytes, offset, format.size);
    }
  }
  return readZonedUnchecked(bytes, offset, format);
}

/** Puts a sign on plain digits. */
export function signZoned(bytes: Uint8Array, offset: number, format: NumericFormat, negative: boolean): void {
  if (!format.signed) return;
  const { ebcdic, plus, minus } = format.characters;
  const at = offset + signOffset(format);
  if (format.signSeparate) bytes[at] = negative ? minus : plus;
  else if (ebcdic) bytes[at] = (bytes[at] & 15) | (negative ? 0xd0 : 0xc0);
  else if (negative && bytes[at] >> 4 === 3) bytes[at] |= 0x40;
}

/** Keeps the low-order digits. */
export function writeZoned(bytes: Uint8Array, offset: number, format: NumericFormat, value: Integer): void {
  const digits = digitsOf(value, format.digits);
  const start = offset + digitsOffset(format);
  const { zero } = format.characters;
  let any = 0;
  for (let index = 0; index < format.digits; index++) {
    any |= digits[index];
    bytes[start + index] = zero | digits[index];
  }
  signZoned(bytes, offset, format, value < 0 && any !== 0);
}

/** The digit characters without their sign, then zeros to the end of `into`. Other characters stay as they are. */
export function unsignedDigits(bytes: Uint8Array, offset: number, format: NumericFormat, into: Uint8Array): Uint8Array {
  const start = offset + digitsOffset(format);
  const { zero } = format.characters;
  for (let index = 0; index < into.length; index++) into[index] = index < format.digits ? bytes[start + index] : zero;
  if (format.signed && !format.signSeparate) {
    const entry = signsOf(format)[into[signOffset(format)]];
    if (entry < INVALID) into[signOffset(format)] = zero | (entry & 15);
  }
  return into;
}

/** Stores digit characters back, after INSPECT has changed them, under the sign that the item already has. */
export function restoreDigits(bytes: Uint8Array, offset: number, format: NumericFormat, digits: Uint8Array): void {
  const negative = isNegativeZoned(bytes, offset, format);
  bytes.set(digits.subarray(0, format.digits), offset + digitsOffset(format));
  signZoned(bytes, offset, format, negative);
}

/** An alphanumeric MOVE as the host does it: characters are copied unchecked, aligned on the decimal point. */
export function copyIntoZoned(
  from: Uint8Array,
  at: number,
  length: number,
  bytes: Uint8Array,
  offset: number,
  format: NumericFormat,
): void {
  const { zero, ebcdic } = format.characters;
  const start = offset + digitsOffset(format);
  const shift = length - (format.digits - format.scale);
  for (let index = 0; index < format.digits; index++) {
    const source = index + shift;
    bytes[start + index] = source >= 0 && source < length ? from[at + source] : zero;
  }
  if (ebcdic) bytes[start + format.digits - 1] |= 0xf0;
  signZoned(bytes, offset, format, false);
}

const MOST_DIGITS = 38;

/** Text taken as an unsigned integer. */
export function readText(
  bytes: Uint8Array,
  offset: number,
  length: number,
  wide: boolean,
  characters: Characters,
): Integer {
  if (wide) {
    const narrow = characters.encode(characters.decodeWide(bytes.subarray(offset, offset + length)).normalize('NFKC'));
    return readText(narrow, 0, narrow.length, false, characters);
  }
  const digits = Math.min(length, MOST_DIGITS);
  return readZonedUnchecked(bytes, offset + length - digits, zonedFormat(digits, 0, false, characters));
}
