// Reads DFSORT control statements, with their SYMNAMES symbols replaced.
import type { Location } from '../../text/location.ts';
import { type Card, cardColumns, spanning } from '../card-image.ts';
import { operandField, type Operands, parseOperands, splitOperands, sublist, wholeNumber } from '../operands.ts';
import { cardsOf, ddOf } from './cards.ts';
import type { JclLibrary, JobStep } from './model.ts';

export interface SortStatement extends Operands {
  /** SORT, MERGE, INCLUDE, OUTREC and so on. */
  readonly verb: string;
  /** All the operands, since IFTHEN may be repeated and `keywords` holds only the last. */
  readonly text: string;
  readonly location: Location;
}

export interface SortField {
  /** From 1. In a variable-length record the data starts at 5. */
  readonly position: number;
  readonly length: number;
  /** CH, ZD, PD, BI, FI. */
  readonly format: string;
}

export interface SortKey extends SortField {
  readonly descending: boolean;
}

/** What a symbol's name can be mistaken for: a quoted constant is matched first so that it is left alone. */
const NAME_OR_CONSTANT = /[CX]?'(?:[^']|'')*'|[A-Za-z@#$_][\w@#$-]*=?/g;

export function sortStatementsOf(step: Pick<JobStep, 'dds'>, library: JclLibrary): SortStatement[] {
  const cards = (name: string): Card[] => cardsOf(ddOf(step, name), library);
  const symbols = readSymbols(cards('SYMNAMES'));
  return joinStatements([...cards('DFSPARM'), ...cards('SYSIN'), ...cards('SORTCNTL')]).map(
    ({ verb, text, location }) => {
      // A symbol loses its format where it is only copied, or where another format is written after it.
      const replaced = text.replace(NAME_OR_CONSTANT, (name, offset: number) => {
        const value = symbols.get(name);
        if (value === undefined) return name.includes("'") ? name : name.toUpperCase();
        const [position, length] = value.split(',');
        const rest = text.slice(offset + name.length);
        if (!/^\d+,\d+/.test(value)) return value;
        if (rest.startsWith(':')) return position;
        const compared = /^,(EQ|NE|G[TE]|L[TE]),/.test(rest) || /,(EQ|NE|G[TE]|L[TE]),$/.test(text.slice(0, offset));
        const copied = /^(INREC|OUT)/.test(verb) && !compared && !/^,(M\d|(EDIT|TO|LENGTH|SIGNS)=)/.test(rest);
        return copied || /^,(CH|ZD|PD|BI|FI|SS)\b/.test(rest) ? `${position},${length}` : value;
      });
      return { verb, text: replaced, location, ...parseOperands(replaced) };
    },
  );
}

function joinStatements(cards: readonly Card[]): { verb: string; text: string; location: Location }[] {
  const statements: { verb: string; text: string; location: Location }[] = [];
  let continued: 'after-comma' | 'at-16' | undefined;
  let quoted = false;
  for (const { text: whole, location } of cards) {
    const line = cardColumns(whole, 1, 71);
    if (line.startsWith('*') || line.trim() === '') continue;
    const last = continued ? statements.at(-1) : undefined;
    // Only a word that starts in column 1 is a label, and people leave verbs there too.
    const head = last ? undefined : (/^\S*\s+([A-Za-z]+)(?:\s+|$)/.exec(line) ?? /^\s*(\S+)\s*/.exec(line));
    const rest: string = head ? line.slice(head[0].length) : quoted ? line.slice(15) : line.trimStart();
    const field = operandField(rest, quoted);
    if (last) Object.assign(last, { text: last.text + field.text, location: spanning(last.location, location) });
    else statements.push({ verb: head?.[1].toUpperCase() ?? '', text: field.text, location });
    const marked: boolean = cardColumns(whole, 72, 72).trim() !== '' && field.text === rest;
    continued = /[,;:]$/.test(field.text) ? 'after-comma' : marked ? 'at-16' : undefined;
    quoted = field.quoted && continued !== undefined;
  }
  return statements;
}

function readSymbols(cards: readonly Card[]): Map<string, string> {
  const symbols = new Map<string, string>();
  let previous = ['1', '0', ''];
  let next = 1;
  for (const { text } of cards.filter((card) => !card.text.startsWith('*'))) {
    const [name, ...values] = splitOperands(operandField(cardColumns(text, 1, 72).trim(), false).text);
    if (name === 'SKIP') next += Number(values[0]);
    else if (name === 'POSITION') next = parseInt(symbols.get(values[0]) ?? values[0], 10);
    else if (values.length === 1) symbols.set(name, values[0].replace(/^'/, "C'"));
    else if (values.length > 1) {
      previous = values.map((value, at) => (value === '=' ? previous[at] : value === '*' ? String(next) : value));
      next = Number(previous[0]) + Number(previous[1]);
      symbols.set(name, previous.join(',').toUpperCase());
    }
  }
  return symbols;
}

/** Takes `p,m` or `p,m,f` off the front of a list. Undefined, taking nothing, when no field is there. */
export function takeSortField(items: string[], usualFormat: string | undefined): SortField | undefined {
  const [position, length] = items.slice(0, 2).map(wholeNumber);
  if (!position || !length) return undefined;
  items.splice(0, 2);
  const formatted = /^(?!EQ|NE|G[TE]|L[TE]|OR|AND|HEX|M\d+$)[A-Z][A-Z0-9]{1,3}$/.test(items[0] ?? '');
  return { position, length, format: (formatted ? items.shift() : usualFormat) ?? '' };
}

/** The keys of a SORT or MERGE statement; none for COPY. Undefined when FIELDS cannot be read. */
export function sortKeysOf({ keywords }: SortStatement): SortKey[] | undefined {
  const items = sublist(keywords.get('FIELDS'));
  if (items[0] === 'COPY') return [];
  const keys: SortKey[] = [];
  while (items.length > 0) {
    const field = takeSortField(items, keywords.get('FORMAT'));
    const order = items.shift();
    if (!field?.format || (order !== 'A' && order !== 'D')) return undefined;
    keys.push({ ...field, descending: order === 'D' });
  }
  return keys.length > 0 ? keys : undefined;
}
