// Reads PICTURE character-strings.
import { MAX_DIGITS, MAX_RECORD_SIZE } from './limits.ts';
import type { Category, Picture, PictureRun } from './model/index.ts';

export interface PictureOptions {
  /** Each currency symbol that a PICTURE may hold, with the text that it prints. */
  readonly currencies: ReadonlyMap<string, string>;
  readonly decimalComma: boolean;
}

export const DEFAULT_PICTURE_OPTIONS: PictureOptions = {
  // The yen sign shares its code with the backslash in CP932, and with the dollar sign in Japanese EBCDIC.
  currencies: new Map([
    ['$', '$'],
    ['\\', '\\'],
    ['¥', '¥'],
  ]),
  decimalComma: false,
};

const SYMBOLS = 'AXN9GUSVPZ*+-.,B0/E1';
const EDITING = ['Z', '*', '+', '-', '.', ',', 'B', '0', '/', '$', 'CR', 'DB'];
const FLOATING = ['$', '+', '-'];

type Counts = (symbol: string) => number;

function readRuns(text: string, options: PictureOptions): { runs: PictureRun[]; currency: string } | undefined {
  const runs: PictureRun[] = [];
  let currency = '$';
  for (let position = 0; position < text.length;) {
    let symbol = text[position];
    const printed = options.currencies.get(symbol);
    if (text.startsWith('CR', position) || text.startsWith('DB', position)) {
      symbol = text.slice(position, position + 2);
    } else if (printed !== undefined) {
      currency = printed;
      symbol = '$';
    } else if (!SYMBOLS.includes(symbol)) {
      return undefined;
    } else if (options.decimalComma && (symbol === '.' || symbol === ',')) {
      symbol = symbol === '.' ? ',' : '.';
    }
    position += symbol.length;
    let count = 1;
    if (text[position] === '(') {
      const close = text.indexOf(')', position);
      const written = text.slice(position + 1, close);
      if (close < 0 || !/^\d+$/.test(written) || Number(written) === 0) return undefined;
      count = Number(written);
      position = close + 1;
    }
    const previous = runs.at(-1);
    if (previous?.symbol === symbol) runs[runs.length - 1] = { symbol, count: previous.count + count };
    else runs.push({ symbol, count });
  }
  return { runs, currency };
}

function categoryOf(runs: readonly PictureRun[], count: Counts): Category | undefined {
  const only = (...symbols: string[]): boolean => runs.every((run) => symbols.includes(run.symbol));
  if (count('1')) return only('1') ? 'boolean' : undefined;
  if (count('U')) return only('U') ? 'alphanumeric' : undefined;
  if (count('G')) return only('G', 'B') ? 'dbcs' : undefined;
  if (count('N')) {
    if (only('N')) return 'national';
    return only('N', 'B', '0', '/') ? 'national-edited' : undefined;
  }
  if (count('A') || count('X')) {
    if (only('A')) return 'alphabetic';
    if (only('A', 'X', '9')) return 'alphanumeric';
    return only('A', 'X', '9', 'B', '0', '/') ? 'alphanumeric-edited' : undefined;
  }
  if (count('V') + count('.') > 1 || count('CR') + count('DB') > 1) return undefined;
  if (count('E')) return only('+', '-', '9', '.', 'V', 'E') ? 'external-float' : undefined;
  if (EDITING.some((symbol) => count(symbol))) return count('S') ? undefined : 'numeric-edited';
  const signFirst = count('S') === 0 || (count('S') === 1 && runs[0].symbol === 'S');
  return count('9') && signFirst ? 'numeric' : undefined;
}

function digitsAndScale(runs: readonly PictureRun[], count: Counts): { digits: number; scale: number } {
  const floating = FLOATING.find((symbol) => count(symbol) > 1);
  let digits = 0;
  let scale = 0;
  let afterPoint = false;
  let floatingSeen = false;
  for (const { symbol, count: repeats } of runs) {
    if (symbol === 'E') break;
    if (symbol === 'V' || symbol === '.') afterPoint = true;
    if (symbol === 'P') {
      if (digits === 0) afterPoint = true;
      scale += afterPoint ? repeats : -repeats;
    }
    let positions = symbol === '9' || symbol === 'Z' || symbol === '*' ? repeats : 0;
    if (symbol === floating) {
      // The first symbol of a floating string holds only the sign or currency.
      positions = floatingSeen ? repeats : repeats - 1;
      floatingSeen = true;
    }
    digits += positions;
    if (afterPoint) scale += positions;
  }
  return { digits, scale };
}

function read(text: string, options: PictureOptions): Picture | undefined {
  const parsed = readRuns(text.toUpperCase(), options);
  if (!parsed || parsed.runs.length === 0) return undefined;
  const { runs, currency } = parsed;
  const count: Counts = (symbol) => runs.reduce((sum, run) => (run.symbol === symbol ? sum + run.count : sum), 0);
  const category = categoryOf(runs, count);
  if (!category) return undefined;
  const numeric = category === 'numeric' || category === 'numeric-edited' || category === 'external-float';
  // The two signs of an external floating-point PICTURE are not a floating string.
  const floatingCount: Counts = category === 'external-float' ? () => 0 : count;
  const { digits, scale } = numeric ? digitsAndScale(runs, floatingCount) : { digits: 0, scale: 0 };
  const written = runs.reduce((sum, run) => sum + run.symbol.length * run.count, 0);
  // A UTF-8 character position takes four bytes.
  const length = written - count('S') - count('V') - count('P') + 3 * count('U') + (count('$') && currency.length - 1);
  if (length > MAX_RECORD_SIZE || digits + count('P') > MAX_DIGITS) return undefined;
  const signed = ['S', '+', '-', 'CR', 'DB'].some((symbol) => count(symbol));
  return { text, category, runs, length, digits, scale, signed, currency, decimalComma: options.decimalComma };
}

const MAX_REMEMBERED = 10_000;
const remembered = new WeakMap<PictureOptions, Map<string, Picture>>();

/** Undefined when the string is not a valid PICTURE, or is past the limits on digits or size. */
export function parsePicture(text: string, options: PictureOptions = DEFAULT_PICTURE_OPTIONS): Picture | undefined {
  let known = remembered.get(options);
  if (!known || known.size > MAX_REMEMBERED) {
    known = new Map();
    remembered.set(options, known);
  }
  const picture = known.get(text) ?? read(text, options);
  if (picture) known.set(text, picture);
  return picture;
}
