// Numbers during lowering, and arithmetic on them. A bound on each value decides between inline doubles, which are
// exact below 2^53, and the guarded helpers of data/integer.ts.
import { atScale, decimal, divideDecimals } from '../data/decimal.ts';
import {
  add,
  divide,
  divideRounded,
  multiply,
  powerOfTen,
  remainder,
  subtract,
  type Integer,
} from '../data/integer.ts';
import { divideByZero } from '../fault.ts';
import type { Code, Emitter } from './emitter.ts';

/** The code gives an Integer, and the value is that over 10^scale. */
export interface Fixed {
  readonly kind: 'fixed';
  readonly code: Code;
  readonly scale: number;
  /** No magnitude exceeds this. */
  readonly bound: number;
  readonly signed: boolean;
  /** The integer places that IBM's rules count for it. */
  readonly places: number;
  readonly known?: Integer;
}

/** The code gives a Decimal. */
export interface Real {
  readonly kind: 'real';
  readonly code: Code;
  /** Whether the host would hold it in floating point. */
  readonly floating: boolean;
}

export type Quantity = Fixed | Real;

/** Below 2^53 by enough to cover rounding in the bounds themselves. */
const EXACT = 9e15;
/** Up to this power of ten, a double is exact, and far quicker to compare with than a BigInt. */
const EXACT_POWER = 22;

export function isSmall({ bound }: Pick<Fixed, 'bound'>): boolean {
  return bound < EXACT;
}

export function knownFixed(out: Emitter, value: Integer, scale: number, places: number): Fixed {
  return {
    kind: 'fixed',
    code: out.constant(value),
    scale,
    bound: Math.abs(Number(value)),
    signed: value < 0,
    places,
    known: value,
  };
}

export function wholeNumber(code: Code, bound: number, signed = false): Fixed {
  return { kind: 'fixed', code, scale: 0, bound, signed, places: Math.ceil(Math.log10(bound + 1)) };
}

function powerCode(out: Emitter, exponent: number): Code {
  const power = powerOfTen(exponent);
  return typeof power === 'number' ? String(power) : out.constant(power);
}

export function held<Kind extends Quantity>(out: Emitter, value: Kind): Kind {
  return { ...value, code: out.hold(value.code) };
}

export function toReal(out: Emitter, value: Quantity): Real {
  if (value.kind === 'real') return value;
  const code =
    value.known === undefined
      ? out.call(decimal, value.code, value.scale)
      : out.constant(decimal(value.known, value.scale));
  return { kind: 'real', code, floating: false };
}

/** Drops or rounds away extra decimal places, or adds zeros. */
export function rescaled(out: Emitter, value: Quantity, scale: number, rounded = false): Fixed {
  if (value.kind === 'real') {
    return {
      kind: 'fixed',
      code: out.call(atScale, value.code, scale, String(rounded)),
      scale,
      bound: Infinity,
      signed: true,
      places: 18,
    };
  }
  const shift = scale - value.scale;
  if (shift === 0) return value;
  if (value.known !== undefined)
    return knownFixed(out, atScale(decimal(value.known, value.scale), scale, rounded), scale, value.places);
  const power = powerCode(out, Math.abs(shift));
  if (shift > 0) {
    const bound = Math.max(value.bound, 1) * 10 ** shift;
    return {
      ...value,
      scale,
      bound,
      code: isSmall({ bound }) ? `(${value.code}*${power})` : out.pureCall(multiply, value.code, power),
    };
  }
  const bound = Math.floor(value.bound / 10 ** -shift) + (rounded || !isSmall(value) ? 1 : 0);
  const inline = !rounded && isSmall(value) && shift > -16;
  const code = inline
    ? `Math.trunc(${value.code}/${power})`
    : out.pureCall(rounded ? divideRounded : divide, value.code, power);
  return { ...value, scale, bound, code };
}

export function addFixed(out: Emitter, left: Fixed, operator: '+' | '-', right: Fixed): Fixed {
  const scale = Math.max(left.scale, right.scale);
  const [first, second] = [rescaled(out, left, scale), rescaled(out, right, scale)];
  const bound = first.bound + second.bound;
  const helper = operator === '+' ? add : subtract;
  return {
    kind: 'fixed',
    code: isSmall({ bound })
      ? `(${first.code} ${operator} ${second.code})`
      : out.pureCall(helper, first.code, second.code),
    scale,
    bound,
    signed: left.signed || right.signed || operator === '-',
    places: Math.max(left.places, right.places) + 1,
  };
}

export function multiplyFixed(out: Emitter, left: Fixed, right: Fixed): Fixed {
  const bound = Math.max(left.bound, 1) * Math.max(right.bound, 1);
  return {
    kind: 'fixed',
    code: isSmall({ bound }) ? `(${left.code}*${right.code})` : out.pureCall(multiply, left.code, right.code),
    scale: left.scale + right.scale,
    bound,
    signed: left.signed || right.signed,
    places: left.places + right.places,
  };
}

/** `name` is the divisor's, for the abend. */
export function nonZero(out: Emitter, divisor: Fixed, name: string | undefined): Fixed {
  if (divisor.known !== undefined && divisor.known !== 0) return divisor;
  return { ...divisor, code: `(${divisor.code}||${out.failure(divideByZero, out.constant(name))})` };
}

/** The quotient, cut at `scale`. */
export function divideFixed(out: Emitter, left: Fixed, right: Fixed, scale: number, name: string | undefined): Fixed {
  const shift = scale + right.scale - left.scale;
  const dividend = rescaled(out, left, left.scale + Math.max(shift, 0));
  const divisor = nonZero(out, rescaled(out, right, right.scale + Math.max(-shift, 0)), name);
  const inline = isSmall(dividend) && isSmall(divisor);
  return {
    kind: 'fixed',
    code: inline ? `Math.trunc(${dividend.code}/${divisor.code})` : out.pureCall(divide, dividend.code, divisor.code),
    scale,
    bound: Math.ceil(dividend.bound / (divisor.known ? divisor.bound : 1)) + (inline ? 0 : 1),
    signed: left.signed || right.signed,
    places: left.places + right.scale,
  };
}

export function divideReals(out: Emitter, left: Real, right: Real, name: string | undefined): Code {
  const divisor = out.hold(right.code);
  out.run(`${divisor}.unscaled||${out.failure(divideByZero, out.constant(name))}`);
  return out.call(divideDecimals, left.code, divisor);
}

/** `code` is written twice, so hold it first. */
export function fitsDigits(out: Emitter, code: Code, digits: number): Code {
  const limit = digits <= EXACT_POWER ? `1e${digits}` : powerCode(out, digits);
  const test = `${code}<${limit}&&${code}>-${limit}`;
  return digits <= EXACT_POWER ? test : `(typeof ${code}==='number'||${test})`;
}

/** Keeps the low-order digits. */
export function truncated(out: Emitter, value: Fixed, digits: number): Fixed {
  const limit = 10 ** digits;
  if (isSmall(value) ? value.bound < limit : value.bound < limit / 2) return value;
  if (value.known !== undefined)
    return knownFixed(out, remainder(value.known, powerOfTen(digits)), value.scale, value.places);
  const code = out.hold(value.code);
  return {
    ...value,
    bound: limit,
    code: `(${fitsDigits(out, code, digits)}?${code}:${out.pureCall(remainder, code, powerCode(out, digits))})`,
  };
}
