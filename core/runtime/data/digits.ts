// Splits an integer into decimal digits, for every format that stores or prints them.
import type { Integer } from './integer.ts';

const BILLION = 1e9;
const digits = new Uint8Array(128);

/** The low-order `count` digits of the magnitude, most significant first. The array is reused by the next call. */
export function digitsOf(value: Integer, count: number): Uint8Array {
  if (typeof value === 'bigint') return bigDigitsOf(value, count);
  const size = Math.abs(value);
  const high = Math.trunc(size / BILLION) | 0;
  let rest = (size - high * BILLION) | 0;
  for (let at = count - 1; at >= 0; at--) {
    if (at === count - 10) rest = high;
    const next = (rest / 10) | 0;
    digits[at] = rest - next * 10;
    rest = next;
  }
  return digits;
}

function bigDigitsOf(value: bigint, count: number): Uint8Array {
  const text = String(value < 0n ? -value : value).padStart(count, '0');
  for (let at = 0; at < count; at++) digits[at] = text.charCodeAt(text.length - count + at) & 15;
  return digits;
}
