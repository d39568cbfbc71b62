// Language Environment's picture strings for dates, such as YYYY-MM-DD or <JJJJ> YY.MM.DD.
import { civilDate, dayNumber, daysInMonth, LILIAN_OFFSET, padded } from './calendar.ts';

/** The numbers of the CEE messages. */
export const DATE_ERRORS = {
  insufficientData: 2507,
  badDay: 2508,
  badEra: 2509,
  badLilian: 2512,
  outOfRange: 2513,
  badMonth: 2517,
  badPicture: 2518,
  notNumeric: 2520,
  yearZero: 2521,
  noEra: 2522,
} as const;

export type DateResult<Value> = { readonly value: Value } | { readonly error: number };

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const ERA = '<JJJJ>';
const ERAS = [
  { name: '明治', year: 1868, start: dayNumber(1868, 9, 8) },
  { name: '大正', year: 1912, start: dayNumber(1912, 7, 30) },
  { name: '昭和', year: 1926, start: dayNumber(1926, 12, 25) },
  { name: '平成', year: 1989, start: dayNumber(1989, 1, 8) },
  { name: '令和', year: 2019, start: dayNumber(2019, 5, 1) },
];
const TERMS = /<JJJJ>|YYYY|[YZ]?YY|M[Mm]{2,}[Zz]?|[MZ]M|DDD|[DZ]D|W[Ww]{2,}[Zz]?|[HZ]H|MI|SS|9{2,3}|AP|[^]/g;
/** What the terms for a time of day show, since a date has none. */
const MIDNIGHT: Readonly<Partial<Record<string, string>>> = {
  HH: '00',
  ZH: '0',
  MI: '00',
  SS: '00',
  99: '00',
  999: '000',
  AP: 'AM',
};

function termsOf(picture: string): string[] {
  return (picture.trim() === '' ? 'MM/DD/YY' : picture.trimEnd()).match(TERMS) ?? [];
}

function isName(term: string): boolean {
  return /^[MW][MmWw]{2}/.test(term);
}

type Parts = Partial<Record<'year' | 'shortYear' | 'eraYear' | 'month' | 'day' | 'ordinal', number>>;

function partOf(term: string): keyof Parts {
  if (term.endsWith('Y')) return term === 'YYYY' ? 'year' : 'shortYear';
  return term === 'DDD' ? 'ordinal' : term.endsWith('D') ? 'day' : 'month';
}

/** Leading zeros may be left out next to a delimiter, and whatever follows the date is ignored. */
function readParts(text: string, terms: readonly string[]): DateResult<Parts> {
  const parts: Parts = {};
  let at = terms[0] === ' ' ? 0 : text.length - text.trimStart().length;
  for (const [position, term] of terms.entries()) {
    if (term.length === 1 || MIDNIGHT[term]) at += term.length;
    else if (text.slice(at).trim() === '') return { error: DATE_ERRORS.insufficientData };
    else if (term === ERA) {
      const era = ERAS.find(({ name }) => text.startsWith(name, at));
      if (!era) return { error: DATE_ERRORS.badEra };
      parts.eraYear = era.year;
      at += era.name.length;
    } else if (isName(term)) {
      const word = /^[A-Z]*/.exec(text.slice(at).toUpperCase())?.[0] ?? '';
      at += /z$/i.test(term) ? word.length : term.length;
      if (term[0] === 'M')
        parts.month = word.length < 3 ? 0 : MONTHS.findIndex((month) => month.toUpperCase().startsWith(word)) + 1;
    } else {
      const delimited = terms[position + 1]?.length === 1 || terms[position - 1]?.length === 1;
      const piece = text.slice(at, at + term.length);
      const digits = /^ *\d*/.exec(piece)?.[0] ?? '';
      const cutShort = digits.length < term.length;
      if (cutShort && !delimited && text.slice(at + digits.length).trim() === '')
        return { error: DATE_ERRORS.insufficientData };
      if (
        digits.trim() === '' ||
        (cutShort && (!delimited || /[A-Za-z]/.test(piece.slice(digits.length, digits.length + 1))))
      )
        return { error: DATE_ERRORS.notNumeric };
      at += digits.length;
      parts[partOf(term)] = Number(digits);
    }
  }
  return { value: parts };
}

/** Gives the day number. A two-digit year lies in the hundred that start eighty years ago. */
export function parseDate(text: string, picture: string, thisYear: number): DateResult<number> {
  const terms = termsOf(picture);
  const named = new Set(
    terms.filter((term) => term.length > 1 && !MIDNIGHT[term] && term !== ERA && term[0] !== 'W').map(partOf),
  );
  const complete =
    (named.has('year') || named.has('shortYear')) && (named.has('ordinal') || (named.has('month') && named.has('day')));
  const read = complete ? readParts(text, terms) : { error: DATE_ERRORS.badPicture };
  if ('error' in read) return read;
  const { shortYear = 0, eraYear, month = 1, ordinal, day = ordinal ?? 0 } = read.value;
  const earliest = thisYear - 80;
  const year =
    read.value.year ?? (eraYear ? eraYear + shortYear - 1 : earliest + ((shortYear - (earliest % 100) + 100) % 100));
  if (eraYear && shortYear === 0) return { error: DATE_ERRORS.yearZero };
  if (month < 1 || month > 12) return { error: DATE_ERRORS.badMonth };
  if (year < 1582) return { error: DATE_ERRORS.outOfRange };
  if (day < 1 || day > (ordinal === undefined ? daysInMonth(year, month) : 337 + daysInMonth(year, 2)))
    return { error: DATE_ERRORS.badDay };
  const value = dayNumber(year, month, day);
  return value + LILIAN_OFFSET < 1 ? { error: DATE_ERRORS.outOfRange } : { value };
}

export function formatDate(number: number, picture: string): DateResult<string> {
  const { year, month, day, dayOfYear, weekday } = civilDate(number);
  const terms = termsOf(picture);
  const era = terms.includes(ERA) ? ERAS.findLast(({ start }) => start <= number) : undefined;
  if (terms.includes(ERA) && !era) return { error: DATE_ERRORS.noEra };
  const shortYear = era ? year - era.year + 1 : year;
  const shown: Partial<Record<string, string>> = {
    ...MIDNIGHT,
    [ERA]: era?.name,
    YYYY: padded(year, 4),
    YYY: padded(shortYear % 1000, 3),
    ZYY: String(shortYear % 1000),
    YY: padded(shortYear % 100, 2),
    MM: padded(month, 2),
    ZM: String(month),
    DDD: padded(dayOfYear, 3),
    DD: padded(day, 2),
    ZD: String(day),
  };
  const show = (term: string): string => {
    if (!isName(term)) return term.length === 1 ? term : (shown[term] ?? term);
    const name = term[0] === 'M' ? MONTHS[month - 1] : WEEKDAYS[weekday - 1];
    const cased = term[1] === term[0] ? name.toUpperCase() : name;
    return (/z$/i.test(term) ? cased : cased.padEnd(term.length)).slice(0, term.length);
  };
  return { value: terms.map(show).join('') };
}
