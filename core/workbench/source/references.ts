// Finds every mention of a name, in every program that shares it through a copybook.
import { effectsOf } from '../../analysis/effects/index.ts';
import { nameOfId } from '../../analysis/system/facts.ts';
import { SystemGraph } from '../../analysis/system/graph.ts';
import { locate } from '../../cobol/locate.ts';
import type { Compilation, NamedSymbol, Token } from '../../cobol/model/index.ts';
import { memberName } from '../../cobol/source/words.ts';
import { lineLocation, type Location } from '../../text/location.ts';
import type { Reference } from '../api/index.ts';
import type { Context } from '../handler.ts';
import { excerptAt } from './documents.ts';
import type { NodeTarget, SymbolTarget, Target } from './targets.ts';

const SEARCHING = { en: 'Finding references', ja: '参照を検索しています' };

/** The same in every compilation that reads this token from its file. */
function placeOf({ source, start }: Token): string {
  return `${start} ${source.path}`;
}

function writtenTokens({ programs }: Compilation): Set<Token> {
  const writes = programs.flatMap((program) => program.statements.flatMap((each) => effectsOf(program, each).writes));
  return new Set(writes.flatMap((write) => write.target.reference?.first ?? []));
}

function symbolReferences(context: Context, { document, compilation, mention }: SymbolTarget): Reference[] {
  const tokens = [mention.token, mention.symbol.nameToken ?? mention.token];
  const anchors = new Set(tokens.map(placeOf));
  const found = new Map<string, Reference>();

  function collect(from: Compilation): void {
    const symbols = new Set<NamedSymbol>();
    for (const { token, symbol } of from.mentions) {
      if (tokens.some(({ start }) => start === token.start) && anchors.has(placeOf(token))) symbols.add(symbol);
    }
    const mentions = from.mentions.filter(({ symbol }) => symbols.has(symbol));
    const written = mentions.some(({ declaration }) => !declaration) ? writtenTokens(from) : undefined;
    for (const { token, declaration } of mentions) {
      const reference = { ...excerptAt(token.source, locate(token)), declaration, writes: !!written?.has(token) };
      if (!found.has(placeOf(token))) found.set(placeOf(token), reference);
    }
  }

  collect(compilation);
  // Other programs read the saved copybook, where an edited one's positions mean nothing.
  const shared = tokens.filter(({ source, inclusion }) =>
    source.path === document.source.path ? document.kind === 'copybook' && !document.unsaved : inclusion !== undefined,
  );
  const users = new Set(shared.flatMap(({ source }) => context.index.usersOf(memberName(source.path))));
  users.delete(compilation.source.path);
  [...users].forEach((path, done) => {
    context.checkCancelled();
    context.progress({ message: SEARCHING, done, total: users.size });
    collect(context.codebase.compile(path));
  });
  return [...found.values()];
}

function nodeReferences(context: Context, { id, definitions }: NodeTarget): Reference[] {
  const graph = new SystemGraph(context.index.facts);
  const uses = graph.incoming(graph.canonical(id)).map(({ file, line }) => lineLocation(file, line));
  const stored = context.index.facts.edgesTo(id).map(({ file, line }) => lineLocation(file, line));
  const distinct = new Map([...uses, ...stored].map((place) => [`${place.line} ${place.file}`, place]));
  const reference = (place: Location, declaration: boolean): Reference => {
    context.checkCancelled();
    return { ...excerptAt(context.codebase.source(place.file), place), declaration, writes: false };
  };
  return [
    ...definitions.map((place) => reference(place, true)),
    ...[...distinct.values()].map((place) => reference(place, false)),
  ];
}

function inReadingOrder(a: Reference, b: Reference): number {
  const byFile = a.file === b.file ? 0 : a.file < b.file ? -1 : 1;
  return Number(b.declaration) - Number(a.declaration) || byFile || a.line - b.line || a.column - b.column;
}

export function referencesOf(context: Context, target: Target): { name: string; references: Reference[] } {
  const name = target.kind === 'node' ? nameOfId(target.id) : target.mention.symbol.name;
  const references = target.kind === 'node' ? nodeReferences(context, target) : symbolReferences(context, target);
  return { name, references: references.sort(inReadingOrder) };
}
