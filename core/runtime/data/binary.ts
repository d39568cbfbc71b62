// Binary integers, big-endian as on the host.
import type { NumericFormat } from './format.ts';
import { normalize, type Integer } from './integer.ts';

export function readBinary(bytes: Uint8Array, offset: number, { size, signed }: NumericFormat): Integer {
  let value = signed ? (bytes[offset] << 24) >> 24 : bytes[offset] | 0;
  for (let index = 1; index < size; index++) value = value * 256 + (bytes[offset + index] | 0);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER - 256) return value;
  let big = 0n;
  for (let index = 0; index < size; index++) big = (big << 8n) | BigInt(bytes[offset + index] | 0);
  return normalize(signed ? BigInt.asIntN(size * 8, big) : big);
}

/** Keeps the low-order bytes. */
export function writeBinary(bytes: Uint8Array, offset: number, { size }: NumericFormat, value: Integer): void {
  if (typeof value === 'number') {
    for (let index = size - 1, rest = value; index >= 0; index--, rest = Math.floor(rest / 256)) {
      bytes[offset + index] = rest & 255;
    }
  } else {
    for (let index = size - 1, rest = value; index >= 0; index--, rest >>= 8n) {
      bytes[offset + index] = Number(rest & 255n);
    }
  }
}

/** The least and the greatest value that the bytes can hold. */
export function binaryRange({ size, signed }: NumericFormat): [Integer, Integer] {
  const count = 1n << BigInt(size * 8);
  return signed ? [normalize(-count / 2n), normalize(count / 2n - 1n)] : [0, normalize(count - 1n)];
}
