// The Language Environment services that ordinary programs call.
import type { CallInvocation, Field, Transfer } from './api/ports.ts';
import { charactersOf } from './data/characters.ts';
import { badArgument } from './fault.ts';
import { civilDate, clockFields, dayNumber, daysInMonth, LAST_DAY, padded } from './intrinsics/calendar.ts';

type Service = (invocation: CallInvocation) => Transfer | undefined;

/** Lilian day 1 is 15 October 1582. */
const LILIAN_OFFSET = -dayNumber(1582, 10, 14);
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const TERMS = /YYYY|YY|M[Mm]{2,}[Zz]?|MM|ZM|DDD|DD|ZD|W[Ww]{2,}[Zz]?|[^]/g;

/** Message numbers. */
const INSUFFICIENT_DATA = 2507;
const BAD_DATE_VALUE = 2508;
const BAD_LILIAN = 2512;
const UNSUPPORTED_RANGE = 2513;
const BAD_MONTH = 2517;
const BAD_PICTURE = 2518;
const NON_NUMERIC_DATA = 2520;

function argument({ arguments: given, name }: CallInvocation, position: number): Field {
  return given[position] ?? badArgument(name, 'OMITTED');
}

/** Services go by the bytes, however the caller has described them. */
function wordAt({ bytes, offset }: Field): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset + offset, Math.min(8, bytes.length - offset));
}

function fullword(invocation: CallInvocation, position: number): DataView {
  const view = wordAt(argument(invocation, position));
  return view.byteLength >= 4
    ? view
    : badArgument(invocation.name, argument(invocation, position).item?.name ?? String(position + 1));
}

/** A halfword length, then that many characters. */
function varyingText(invocation: CallInvocation, position: number): string {
  const { bytes, offset } = argument(invocation, position);
  const length = (bytes[offset] << 8) | bytes[offset + 1];
  return charactersOf(invocation.charset).decode(bytes.subarray(offset + 2, offset + 2 + length));
}

/** Fills in the 12-byte feedback code. Without one, a failure is an unhandled condition. */
function report(invocation: CallInvocation, position: number, message = 0): Transfer | undefined {
  const feedback = invocation.arguments[position];
  if (!feedback)
    return message === 0
      ? undefined
      : {
          kind: 'abend',
          code: 'U4038',
          message: {
            en: `${invocation.name} failed with CEE${message}S.`,
            ja: `${invocation.name} が CEE${message}S で失敗しました。`,
          },
        };
  const token = new Uint8Array(12);
  // The facility is CEE in EBCDIC whatever the storage set, since programs compare the token with hexadecimal literals.
  if (message > 0) token.set([0, 3, message >> 8, message & 255, 0x59, 0xc3, 0xc5, 0xc5]);
  feedback.setBytes(token);
  return undefined;
}

/** Gives the day number counted from 1601, or the number of the message that says what is wrong. */
function parseDate(text: string, picture: string, thisYear: number): { day: number } | { message: number } {
  const parts: Partial<Record<'year' | 'month' | 'day' | 'ordinal', number>> = {};
  let at = picture.startsWith(' ') ? 0 : text.length - text.trimStart().length;
  const terms: string[] = picture.trimEnd().match(TERMS) ?? [];
  const known = (letter: string): boolean => terms.some((term) => term.length > 1 && term.includes(letter));
  if (!known('Y') || !known('D') || !(known('M') || terms.includes('DDD'))) return { message: BAD_PICTURE };
  for (const [position, term] of terms.entries()) {
    if (term.length === 1) at++;
    else if (/^[MW][MmWw]{2}/.test(term)) {
      const [word] = /^[A-Za-z]*/.exec(text.slice(at)) ?? [''];
      at += /z$/i.test(term) ? word.length : term.length;
      if (term[0] === 'M')
        parts.month =
          word.length < 3 ? 0 : MONTHS.findIndex((month) => month.toUpperCase().startsWith(word.toUpperCase())) + 1;
    } else {
      const delimited = terms[position + 1]?.length === 1 || terms[position - 1]?.length === 1;
      const piece = text.slice(at, at + term.length);
      const digits = /^ *\d*/.exec(piece)?.[0] ?? '';
      if (at >= text.length || text.slice(at).trim() === '') return { message: INSUFFICIENT_DATA };
      if (digits.trim() === '' || (digits !== piece && (!delimited || /[A-Za-z]/.test(piece[digits.length]))))
        return { message: NON_NUMERIC_DATA };
      at += digits.length;
      const value = Number(digits);
      // A two-digit year lies in the hundred that start eighty years ago.
      if (term === 'YY') parts.year = thisYear - 80 + ((value - ((thisYear - 80) % 100) + 100) % 100);
      else parts[term === 'YYYY' ? 'year' : term === 'DDD' ? 'ordinal' : term.endsWith('M') ? 'month' : 'day'] = value;
    }
  }
  const { year = 0, month = 1, ordinal, day = ordinal ?? 0 } = parts;
  if (month < 1 || month > 12) return { message: BAD_MONTH };
  if (year < 1582) return { message: UNSUPPORTED_RANGE };
  if (day < 1 || day > (ordinal === undefined ? daysInMonth(year, month) : 337 + daysInMonth(year, 2)))
    return { message: BAD_DATE_VALUE };
  const number = dayNumber(year, month, day);
  return number + LILIAN_OFFSET < 1 ? { message: UNSUPPORTED_RANGE } : { day: number };
}

function formatDate(number: number, picture: string): string {
  const { year, month, day, dayOfYear, weekday } = civilDate(number);
  const numbers: Partial<Record<string, string>> = {
    YYYY: padded(year, 4),
    YY: padded(year % 100, 2),
    MM: padded(month, 2),
    ZM: String(month),
    DDD: padded(dayOfYear, 3),
    DD: padded(day, 2),
    ZD: String(day),
  };
  return picture.replace(TERMS, (term) => {
    if (term.length === 1 || numbers[term]) return numbers[term] ?? term;
    const name = term[0] === 'M' ? MONTHS[month - 1] : WEEKDAYS[weekday - 1];
    const cased = term[1] === term[0] ? name.toUpperCase() : name;
    return /z$/i.test(term) ? cased.slice(0, term.length) : cased.padEnd(term.length).slice(0, term.length);
  });
}

function daysService(offset: number): Service {
  return (invocation) => {
    const thisYear = Number(clockFields(invocation.now()).date.slice(0, 4));
    const result = parseDate(
      varyingText(invocation, 0),
      varyingText(invocation, 1).trim() ? varyingText(invocation, 1) : 'MM/DD/YY',
      thisYear,
    );
    fullword(invocation, 2).setInt32(0, 'day' in result ? result.day + offset : 0);
    return report(invocation, 3, 'day' in result ? 0 : result.message);
  };
}

function lilianArgument(invocation: CallInvocation): number | undefined {
  const lilian = fullword(invocation, 0).getInt32(0);
  return lilian >= 1 && lilian <= LAST_DAY + LILIAN_OFFSET ? lilian - LILIAN_OFFSET : undefined;
}

function putText(invocation: CallInvocation, position: number, text: string, length: number): void {
  argument(invocation, position).setBytes(charactersOf(invocation.charset).encode(text.padEnd(length)));
}

/** The code is a fullword, though some callers describe it otherwise. */
const abend: Service = ({ arguments: [code] }) => {
  const value = !code
    ? 0
    : code.numeric
      ? code.number() || 0
      : code
          .view()
          .slice(0, 4)
          .reduce((total, byte) => total * 256 + byte, 0);
  return { kind: 'abend', code: `U${padded(value & 4095, 4)}` };
};

const localTime: Service = (invocation) => {
  const { dayNumber: number, millisecondOfDay, date, time } = clockFields(invocation.now());
  fullword(invocation, 0).setInt32(0, number + LILIAN_OFFSET);
  argument(invocation, 1).set((number + LILIAN_OFFSET) * 86_400 + millisecondOfDay / 1000);
  putText(invocation, 2, date + time.slice(0, 6) + padded(millisecondOfDay % 1000, 3), 17);
  return report(invocation, 3);
};

export const SERVICES: ReadonlyMap<string, Service> = new Map<string, Service>([
  ['CEE3ABD', abend],
  ['CEE3AB2', abend],
  ['ILBOABN0', abend],
  ['CEEDAYS', daysService(LILIAN_OFFSET)],
  ['CEECBLDY', daysService(0)],
  ['CEELOCT', localTime],
  [
    'CEEDATE',
    (invocation) => {
      const number = lilianArgument(invocation);
      putText(
        invocation,
        2,
        number === undefined
          ? ''
          : formatDate(number, varyingText(invocation, 1).trim() ? varyingText(invocation, 1) : 'MM/DD/YY'),
        80,
      );
      return report(invocation, 3, number === undefined ? BAD_LILIAN : 0);
    },
  ],
  [
    'CEEDYWK',
    (invocation) => {
      const number = lilianArgument(invocation);
      fullword(invocation, 1).setInt32(0, number === undefined ? 0 : (civilDate(number).weekday % 7) + 1);
      return report(invocation, 2, number === undefined ? BAD_LILIAN : 0);
    },
  ],
  [
    'CEEGTST',
    (invocation) => {
      fullword(invocation, 2).setInt32(0, invocation.memory.allocate(Math.max(1, fullword(invocation, 1).getInt32(0))));
      return report(invocation, 3);
    },
  ],
]);

export function isBuiltInService(name: string): boolean {
  return SERVICES.has(name);
}
