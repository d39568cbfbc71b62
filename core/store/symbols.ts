// The names that a member declares, kept as one text for each member: millions of rows would cost more to insert than
// scanning these texts costs to search.
import { locate } from '../cobol/locate.ts';
import type { Compilation, Token } from '../cobol/model/index.ts';
import type { Location } from '../text/location.ts';
import { foldText } from './text-signature.ts';

export interface DeclaredSymbol extends Location {
  readonly name: string;
  readonly kind: string;
}

const ALREADY_FOLDED = /^[A-Z0-9_-]*$/;

export function symbolKey(name: string): string {
  return ALREADY_FOLDED.test(name) ? name : foldText(name.normalize('NFKC'));
}

function entry(name: string, kind: string, token: Token): string {
  const { line, column, endColumn } = locate(token);
  const key = symbolKey(name);
  return `\n${key}\t${kind}\t${line}\t${column}\t${endColumn}\t${key === name ? '' : name}`;
}

/** What copybooks bring in is listed under the copybooks themselves. */
export function listSymbols({ source, programs, mentions }: Compilation, isCopybook: boolean): string {
  const entries = isCopybook ? [] : programs.map(({ name, kind, nameToken }) => entry(name, kind, nameToken));
  for (const { token, symbol, declaration } of mentions) {
    if (declaration && token.source === source) entries.push(entry(symbol.name, symbol.kind, token));
  }
  return entries.join('');
}

/** How a name may match, best first. */
export const SYMBOL_MATCHES = ['whole', 'start', 'part'] as const;

export type SymbolMatchKind = (typeof SYMBOL_MATCHES)[number];

/** The text that a listing holds if one of its names matches in this way. */
export function symbolNeedle(key: string, match: SymbolMatchKind): string {
  return { whole: `\n${key}\t`, start: `\n${key}`, part: key }[match];
}

/** The entries that match in this way and in no better one. */
export function matchingSymbols(file: string, listing: string, key: string, match: SymbolMatchKind): DeclaredSymbol[] {
  return listing.split('\n').flatMap((text) => {
    if (!text.includes(key)) return [];
    const [found, kind, line, column, endColumn, spelling] = text.split('\t');
    const best = found === key ? 'whole' : found.startsWith(key) ? 'start' : found.includes(key) && 'part';
    if (best !== match) return [];
    const range = { line: Number(line), column: Number(column), endLine: Number(line), endColumn: Number(endColumn) };
    return [{ name: spelling || found, kind, file, ...range }];
  });
}
