// Readers and writers unrolled for one numeric format. Each hands whatever is unusual to the general routine.
import type { NumericFormat } from './format.ts';
import type { Integer } from './integer.ts';
import { READERS, WRITERS } from './numeric.ts';
import { readZonedUnchecked } from './zoned.ts';

type Reader = (bytes: Uint8Array, offset: number, format: NumericFormat) => Integer;
type Writer = (bytes: Uint8Array, offset: number, format: NumericFormat, value: Integer) => void;

export interface Accessors {
  readonly read: Reader;
  readonly readUnchecked: Reader;
  /** Keeps the low-order digits, or for a binary item the low-order bytes. */
  readonly write: Writer;
}

/** Beyond this, the general routines do as well. */
const MOST_UNROLLED_DIGITS = 18;

/** Marks a byte that is not digits. It swamps any sum that it joins. */
const BAD = 2 ** 60;
const tableOf = (entry: (byte: number) => number): Float64Array => new Float64Array(256).map((_, byte) => entry(byte));
const PAIR_VALUES = tableOf((byte) => (byte >> 4 > 9 || (byte & 15) > 9 ? BAD : (byte >> 4) * 10 + (byte & 15)));
const PACKED_PAIRS = new Uint8Array(100).map((_, pair) => (Math.floor(pair / 10) << 4) | (pair % 10));
const DIGIT_VALUES = new Map(
  [0x30, 0xf0].map((zero) => [zero, tableOf((byte) => (byte >= zero && byte <= zero + 9 ? byte - zero : BAD))]),
);

function compile<Accessor>(parameters: string, body: string, general: Accessor, table: unknown): Accessor {
  return new Function('general', 'T', `'use strict';return function(${parameters}){${body}}`)(general, table);
}

function horner(terms: readonly string[], radix: number): string {
  return terms.reduce((total, term) => `(${total})*${radix}+${term}`);
}

/** A total of 2^53 or more, or NaN from bytes past the end, means bad data or a value that needs a BigInt. */
const EXACT = 'r<=9007199254740991';

function packedReader({ size, digits, signed }: NumericFormat): Reader {
  const pairs = Array.from({ length: size - 1 }, (_, at) => `T[b[o+${at}]]`);
  const leading = size === 1 ? '0' : horner(pairs, 100);
  const negative = signed ? 'if(s===13)return-r;' : '';
  const body = `var l=b[o+${size - 1}],s=l&15,r=(${leading})*10+(l>>4);
    if(${digits < 16 ? `r<1e${digits}` : EXACT}&&l<160${digits % 2 === 0 ? '&&b[o]<16' : ''}){if(s===12||s===15)return r;${negative}}
    return general(b,o,f)`;
  return compile('b,o,f', body, READERS.packed, PAIR_VALUES);
}

function zonedReader({ size, signed, characters }: NumericFormat, general: Reader): Reader {
  const { zero, ebcdic } = characters;
  const leading =
    size === 1
      ? '0'
      : horner(
          Array.from({ length: size - 1 }, (_, at) => `T[b[o+${at}]]`),
          10,
        );
  const signs = signed ? `if(z===${ebcdic ? 0xd0 : 0x70})return-r;${ebcdic ? 'if(z===192)return r;' : ''}` : '';
  const body = `var l=b[o+${size - 1}],z=l&240,r=(${leading})*10+(l&15);
    if(${EXACT}&&(l&15)<10){if(z===${zero})return r;${signs}}
    return general(b,o,f)`;
  return compile('b,o,f', body, general, DIGIT_VALUES.get(zero));
}

/** Leaves the low nine digits in `r` and the rest in `h`, as 32-bit integers. Truncation is the general routine's. */
function splitValue(digits: number): string {
  const split = digits > 9 ? 'h=a/1e9|0,r=a-h*1e9|0' : 'r=a|0';
  return `if(typeof x!=='number'||!(x<1e${digits}&&x>-1e${digits}))return general(b,o,f,x);var q,a=Math.abs(x),${split};`;
}

function packedWriter({ size, digits, signed }: NumericFormat): Writer {
  let body = `${splitValue(digits)}q=r/10|0;b[o+${size - 1}]=r-q*10<<4|(${signed ? 'x<0?13:12' : 15});r=q;`;
  for (let pair = 0; pair < size - 1; pair++) {
    body += `${pair === 4 ? 'r=h;' : ''}q=r/100|0;b[o+${size - 2 - pair}]=T[r-q*100];r=q;`;
  }
  return compile('b,o,f,x', body, WRITERS.packed, PACKED_PAIRS);
}

function zonedWriter({ size, signed, characters: { zero, ebcdic } }: NumericFormat): Writer {
  let body = splitValue(size);
  for (let digit = 0; digit < size; digit++) {
    const zone = digit > 0 || !signed ? zero : ebcdic ? '(x<0?208:192)' : '(x<0?112:48)';
    body += `${digit === 9 ? 'r=h;' : ''}q=r/10|0;b[o+${size - 1 - digit}]=r-q*10|${zone};r=q;`;
  }
  return compile('b,o,f,x', body, WRITERS.zoned, undefined);
}

function build(format: NumericFormat): Accessors {
  const { kind, digits, signLeading, signSeparate, signNibble } = format;
  if (kind === 'binary' || digits > MOST_UNROLLED_DIGITS || signLeading || signSeparate || !signNibble) {
    return {
      read: READERS[kind],
      readUnchecked: kind === 'zoned' ? readZonedUnchecked : READERS[kind],
      write: WRITERS[kind],
    };
  }
  if (kind === 'zoned') {
    return {
      read: zonedReader(format, READERS.zoned),
      readUnchecked: zonedReader(format, readZonedUnchecked),
      write: zonedWriter(format),
    };
  }
  const read = packedReader(format);
  return { read, readUnchecked: read, write: packedWriter(format) };
}

const known = new Map<string, Accessors>();

export function accessorsOf(format: NumericFormat): Accessors {
  const { kind, digits, signed, signLeading, signSeparate, signNibble, characters } = format;
  const key = [kind, digits, signed, signLeading, signSeparate, signNibble, characters.ebcdic].join();
  let accessors = known.get(key);
  if (!accessors) known.set(key, (accessors = build(format)));
  return accessors;
}
