// The Language Environment services that ordinary programs call.
import type { CallInvocation, Field, Transfer } from './api/ports.ts';
import { charactersOf } from './data/characters.ts';
import { badArgument, UNHANDLED_CONDITION } from './fault.ts';
import { civilDate, clockFields, LAST_DAY, LILIAN_OFFSET, padded } from './intrinsics/calendar.ts';
import { DATE_ERRORS, formatDate, parseDate, type DateResult } from './intrinsics/date-pictures.ts';

type Service = (invocation: CallInvocation) => Transfer | undefined;

function argument({ arguments: given, name }: CallInvocation, position: number): Field {
  return given[position] ?? badArgument(name, 'OMITTED');
}

/** Services go by the bytes, however the caller has described them. */
function fullword(invocation: CallInvocation, position: number): DataView {
  const { bytes, offset, item } = argument(invocation, position);
  if (offset + 4 > bytes.length) badArgument(invocation.name, item?.name ?? String(position + 1));
  return new DataView(bytes.buffer, bytes.byteOffset + offset, 4);
}

/** A halfword length, then that many characters. */
function varyingText(invocation: CallInvocation, position: number): string {
  const { bytes, offset } = argument(invocation, position);
  const length = (bytes[offset] << 8) | bytes[offset + 1];
  return charactersOf(invocation.charset).decode(bytes.subarray(offset + 2, offset + 2 + length));
}

function putText(invocation: CallInvocation, position: number, text: string, length: number): void {
  argument(invocation, position).setBytes(
    charactersOf(invocation.charset).encode(text.padEnd(length)).subarray(0, length),
  );
}

/** Fills in the 12-byte feedback code. Without one, a failure is an unhandled condition. */
function report(invocation: CallInvocation, position: number, result?: DateResult<unknown>): Transfer | undefined {
  const { name, arguments: given } = invocation;
  const error = result && 'error' in result ? result.error : 0;
  const token = new Uint8Array(12);
  // The facility is CEE in EBCDIC whatever the storage set, since programs compare the token with hexadecimal literals.
  if (error > 0) token.set([0, 3, error >> 8, error & 255, 0x59, 0xc3, 0xc5, 0xc5]);
  given[position]?.setBytes(token);
  if (error === 0 || given[position]) return undefined;
  const message = { en: `${name} failed with CEE${error}S.`, ja: `${name} が CEE${error}S で失敗しました。` };
  return { kind: 'abend', code: UNHANDLED_CONDITION, message };
}

function daysService(offset: number): Service {
  return (invocation) => {
    const thisYear = Number(clockFields(invocation.now()).date.slice(0, 4));
    const result = parseDate(varyingText(invocation, 0), varyingText(invocation, 1), thisYear);
    fullword(invocation, 2).setInt32(0, 'value' in result ? result.value + offset : 0);
    return report(invocation, 3, result);
  };
}

function lilianArgument(invocation: CallInvocation): DateResult<number> {
  const lilian = fullword(invocation, 0).getInt32(0);
  return lilian >= 1 && lilian <= LAST_DAY + LILIAN_OFFSET
    ? { value: lilian - LILIAN_OFFSET }
    : { error: DATE_ERRORS.badLilian };
}

const dateText: Service = (invocation) => {
  const day = lilianArgument(invocation);
  const result = 'value' in day ? formatDate(day.value, varyingText(invocation, 1)) : day;
  putText(invocation, 2, 'value' in result ? result.value : '', 80);
  return report(invocation, 3, result);
};

/** Sunday is 1. */
const dayOfWeek: Service = (invocation) => {
  const day = lilianArgument(invocation);
  fullword(invocation, 1).setInt32(0, 'value' in day ? (civilDate(day.value).weekday % 7) + 1 : 0);
  return report(invocation, 2, day);
};

const localTime: Service = (invocation) => {
  const { dayNumber, millisecondOfDay, date, time } = clockFields(invocation.now());
  fullword(invocation, 0).setInt32(0, dayNumber + LILIAN_OFFSET);
  argument(invocation, 1).set((dayNumber + LILIAN_OFFSET) * 86_400 + millisecondOfDay / 1000);
  putText(invocation, 2, date + time.slice(0, 6) + padded(millisecondOfDay % 1000, 3), 17);
  return report(invocation, 3);
};

const getStorage: Service = (invocation) => {
  fullword(invocation, 2).setInt32(0, invocation.memory.allocate(Math.max(1, fullword(invocation, 1).getInt32(0))));
  return report(invocation, 3);
};

/** Only the low twelve bits of the code count. */
const abend: Service = ({ arguments: [code] }) => {
  const value = code?.numeric
    ? code.number()
    : code
        ?.view()
        .slice(0, 4)
        .reduce((total, byte) => total * 256 + byte, 0);
  return { kind: 'abend', code: `U${padded((value ?? 0) & 4095, 4)}` };
};

export const SERVICES: ReadonlyMap<string, Service> = new Map(
  Object.entries({
    CEE3ABD: abend,
    CEE3AB2: abend,
    ILBOABN0: abend,
    CEEDAYS: daysService(LILIAN_OFFSET),
    CEECBLDY: daysService(0),
    CEEDATE: dateText,
    CEEDYWK: dayOfWeek,
    CEELOCT: localTime,
    CEEGTST: getStorage,
  }),
);

export function isBuiltInService(name: string): boolean {
  return SERVICES.has(name);
}
