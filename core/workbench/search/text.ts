// Full-text search: the index says which members may hold the text, and those are read.
import { foldText, spellingsOf } from '../../store/text-signature.ts';
import type { SourceFile } from '../../text/source-file.ts';
import type { Excerpt } from '../api/index.ts';
import { excerptAt } from '../source/documents.ts';

function occurrences(text: string, needle: string, limit: number): [start: number, end: number][] {
  const found: [number, number][] = [];
  for (let start = text.indexOf(needle); start >= 0 && found.length < limit;) {
    found.push([start, start + needle.length]);
    start = text.indexOf(needle, start + needle.length);
  }
  return found;
}

/** The first `limit` matches of a query of one line. */
export function textMatches(source: SourceFile, query: string, exact: boolean, limit: number): Excerpt[] {
  const text = exact ? source.text : foldText(source.text);
  const ranges = (exact ? [query] : spellingsOf(query)).flatMap((needle) => occurrences(text, needle, limit));
  let [line, lineStart] = [1, 0];
  return ranges
    .sort(([a], [b]) => a - b)
    .slice(0, limit)
    .map(([start, end]) => {
      for (let next = text.indexOf('\n', lineStart); next >= 0 && next < start; next = text.indexOf('\n', lineStart)) {
        [line, lineStart] = [line + 1, next + 1];
      }
      const range = { line, column: start - lineStart + 1, endLine: line, endColumn: end - lineStart + 1 };
      return excerptAt(source, { file: source.path, ...range });
    });
}
