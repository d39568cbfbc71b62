// Db2 values, and the form in which SQLite holds them so that its own comparisons give Db2's answers.
//
// Every value is ASCII text under SQLite's RTRIM collation, which ignores trailing spaces. A number is a sign class,
// an exponent and digits, which sort as the numbers do, then one space for each decimal place and one more if it is a
// DECIMAL. A string is its bytes in hexadecimal, which sort as the storage character set does, then one space for each
// trailing blank. So 1.50 equals 1.5 and 'A  ' equals 'A', and yet each keeps its scale or its length.
import type { Decimal } from '../../runtime/data/decimal.ts';
import type { Charset } from '../../text/charset.ts';

export interface SqlNumber extends Decimal {
  /** SMALLINT, INTEGER or BIGINT, whose division truncates. */
  readonly integer: boolean;
}

/** Dates, times and timestamps are strings in their ISO forms. */
export type SqlValue = SqlNumber | Uint8Array | null;

/** A negative SQLCODE. */
export class SqlError extends Error {
  readonly code: number;

  constructor(code: number, detail = '') {
    super(detail);
    this.code = code;
  }
}

const EXPONENT_BIAS = 500;

export function integerOf(value: bigint | number): SqlNumber {
  return { unscaled: BigInt(value), scale: 0, integer: true };
}

function complement(digits: string): string {
  return digits.replace(/\d/g, (digit) => String(9 - Number(digit)));
}

export function encodeValue(value: SqlValue, { space }: Charset): string | null {
  if (value === null) return null;
  if (value instanceof Uint8Array) {
    const length = value.findLastIndex((byte) => byte !== space) + 1;
    // One blank stays, so that a string sorts above its own continuation by a low-value, as padding would have it.
    return `t${Buffer.from([...value.subarray(0, length), space]).toString('hex')}${' '.repeat(value.length - length)}`;
  }
  const { unscaled, scale, integer } = value;
  const places = ' '.repeat(integer ? 0 : scale + 1);
  if (unscaled === 0n) return `o${places}`;
  const digits = String(unscaled < 0n ? -unscaled : unscaled);
  const body = `${EXPONENT_BIAS + digits.length - scale}${digits.replace(/0+$/, '')}`;
  return unscaled > 0n ? `p${body}${places}` : `n${complement(body)}~${places}`;
}

export function decodeValue(stored: unknown, { space }: Charset): SqlValue {
  if (typeof stored === 'number' || typeof stored === 'bigint') return integerOf(stored);
  if (typeof stored !== 'string') return null;
  const body = stored.trimEnd().slice(1);
  const spaces = stored.length - body.length - 1;
  if (stored[0] === 't') return Buffer.concat([Buffer.from(body.slice(0, -2), 'hex'), Buffer.alloc(spaces, space)]);
  const scale = Math.max(0, spaces - 1);
  const plain = stored[0] === 'n' ? complement(body.slice(0, -1)) : body;
  const magnitude = plain ? BigInt(plain.slice(3).padEnd(Number(plain.slice(0, 3)) - EXPONENT_BIAS + scale, '0')) : 0n;
  return { unscaled: stored[0] === 'n' ? -magnitude : magnitude, scale, integer: spaces === 0 };
}
