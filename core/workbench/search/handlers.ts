// Handles the requests that search the folder by name, by text and by syntax.
import * as z from 'zod';
import { InputError } from '../../text/diagnostic.ts';
import type { SourceFile } from '../../text/source-file.ts';
import type { Excerpt, Matches, SearchApi, SymbolMatch } from '../api/index.ts';
import { toFailure } from '../failure.ts';
import type { Context, Handlers } from '../handler.ts';
import { textMatches } from './text.ts';

const DEFAULT_SYMBOLS = 200;
const DEFAULT_MATCHES = 2000;
const SEARCHING = { en: 'Searching', ja: '検索しています' };

const search = z.object({ query: z.string().max(10_000), limit: z.int().positive().optional() });

/** A file that went away since it was indexed has nothing to match. */
function sourceIfThere(context: Context<readonly Excerpt[]>, path: string): SourceFile | undefined {
  try {
    return context.codebase.source(path);
  } catch (error) {
    if (toFailure(error).code === 'system-error') return undefined;
    throw error;
  }
}

function searchEach(
  context: Context<readonly Excerpt[]>,
  paths: readonly string[],
  limit: number,
  find: (source: SourceFile, most: number) => readonly Excerpt[],
): Matches<Excerpt> {
  const matches: Excerpt[] = [];
  for (const [done, path] of paths.entries()) {
    context.checkCancelled();
    context.progress({ message: SEARCHING, done, total: paths.length });
    const source = sourceIfThere(context, path);
    const room = limit - matches.length;
    const found = source ? find(source, room + 1) : [];
    const kept = found.slice(0, room);
    if (kept.length > 0) context.emit(kept);
    for (const match of kept) matches.push(match);
    if (found.length > room) return { matches, truncated: true };
  }
  return { matches, truncated: false };
}

export const handlers: Handlers<SearchApi> = {
  'search.symbols': {
    lane: 'quick',
    params: search,
    run({ query, limit = DEFAULT_SYMBOLS }, context) {
      const matches: SymbolMatch[] = [];
      for (const symbol of context.index.symbols(query)) {
        if (matches.length === limit) return { matches, truncated: true };
        matches.push(symbol);
      }
      return { matches, truncated: false };
    },
  },
  'search.text': {
    lane: 'job',
    params: search.extend({ exact: z.boolean().optional() }),
    run({ query, exact = false, limit = DEFAULT_MATCHES }, context) {
      const paths = query === '' || query.includes('\n') ? [] : context.index.candidatesFor(query);
      return searchEach(context, paths, limit, (source, most) => textMatches(source, query, exact, most));
    },
  },
  'search.structure': {
    lane: 'job',
    params: search,
    run() {
      throw new InputError('unavailable', { en: 'The grammar is not built.', ja: '文法がビルドされていません。' });
    },
  },
  'search.readyQueries': { lane: 'quick', params: z.object({}), run: () => ({ queries: [] }) },
};
