// Joins continued lines into one text, and traces the tokens scanned from it back to their lines.
import type { SourceFile } from '../../text/source-file.ts';
import { AREA_B, FIRST, MARGIN, ROW, SHORTFALL } from './line-table.ts';
import { type DraftToken, slicePieces } from './make-token.ts';
import type { TokenPiece } from './token.ts';

export interface JoinedLines {
  readonly text: string;
  /** One for each line. */
  readonly pieces: readonly TokenPiece[];
}

/** Where a line's code ends, and the quote of the literal still open there, if any. */
function followQuotes(text: string, from: number, to: number, open: string): { end: number; quote: string } {
  let quote = open;
  for (let offset = from; offset < to; offset++) {
    const character = text[offset];
    if (quote !== '') quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '*' && text[offset + 1] === '>') return { end: offset, quote };
  }
  return { end: to, quote };
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

/** `lines` are indexes into the line table: a line, then those that continue it. */
export function joinLines(source: SourceFile, rows: Int32Array, lines: readonly number[]): JoinedLines {
  const { text } = source;
  const pieces: TokenPiece[] = [];
  let open = '';
  let splitsPair = false;
  for (const [position, line] of lines.entries()) {
    const row = line * ROW;
    let start = rows[row + FIRST];
    if ((open !== '' && isQuote(text[start])) || splitsPair) start++;
    const { end, quote } = followQuotes(text, start, rows[row + MARGIN], open);
    const isLast = position === lines.length - 1;
    const written = text.slice(start, end);
    let code = quote === '' ? written.trimEnd() : written + ' '.repeat(isLast ? 0 : rows[row + SHORTFALL]);
    const next = isLast ? '' : text.substr(rows[lines[position + 1] * ROW + FIRST], 2);
    // A quote in column 72 is half of a doubled quote when the next line opens with two more.
    splitsPair = quote === '' && code === written && isQuote(next[0]) && next === code.slice(-1).repeat(2);
    if (quote === '' && !splitsPair && isQuote(next[0]) && isQuote(code.slice(-1))) code += ' ';
    pieces.push({ source, start, end: Math.min(end, start + code.length), text: code, origin: 'written' });
    open = quote;
  }
  return { text: pieces.map((piece) => piece.text).join(''), pieces };
}

/** Turns the offsets of tokens in joined text into offsets in the file. */
export function traceTokens(
  tokens: DraftToken[],
  { pieces }: JoinedLines,
  rows: Int32Array,
  lines: readonly number[],
): void {
  let first = 0;
  let offset = 0;
  for (const token of tokens) {
    while (offset + pieces[first].text.length <= token.start) offset += pieces[first++].text.length;
    let last = first;
    for (let end = offset + pieces[first].text.length; end < token.end;) end += pieces[++last].text.length;
    const own = slicePieces(pieces.slice(first, last + 1), token.start - offset, token.end - offset);
    token.start = own[0].start;
    token.end = own[own.length - 1].end;
    token.line = lines[first] + 1;
    token.inAreaA = token.start < rows[lines[first] * ROW + AREA_B];
    token.pieces = own.length > 1 ? own : undefined;
  }
}

/** More than the longest literal that any compiler takes. */
const MOST_FLOATING_LINES = 200;

/** Joins literals continued in the free-format way, where `"ABC"-` ends a line and `"DEF"` starts the next. */
export function joinFloatingLiteral(tokens: DraftToken[], index: number): void {
  const [head, hyphen, tail] = tokens.slice(index - 2, index + 1);
  const { source } = head;
  const lead = head.pieces ?? [{ source, start: head.start, end: head.end, text: head.text, origin: 'written' }];
  const rest = tail.text.slice(tail.prefix.length + 1);
  if (hyphen.spaced || lead.length > MOST_FLOATING_LINES || head.text.at(-1) !== tail.text[tail.prefix.length]) return;
  head.pieces = [
    ...slicePieces(lead, 0, head.text.length - 1),
    { source, start: tail.end - rest.length, end: tail.end, text: rest, origin: 'written' },
  ];
  head.text = head.text.slice(0, -1) + rest;
  head.value += tail.value;
  head.end = tail.end;
  tokens.splice(index - 1, 2);
}
