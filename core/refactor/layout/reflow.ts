// Fits a line's words back between its margins after some have changed, by touching only the space between them.
import type { SourceLine } from '../../cobol/source/reference-format.ts';
import { applyEditsToText, type TextEdit } from '../../text/edits.ts';
import { AREA_A, AREA_B, type Page } from './page.ts';

/** A run of text that stays on one line: words with no space between them, a literal, or a closing comment. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** The space before it, and the column at which it is wanted when that space is more than one. */
  readonly gap: string;
  readonly column: number;
  /** A literal that runs on to the next line takes in every column up to the margin, so it must end where it did. */
  readonly pinnedEnd: number | undefined;
}

const CHUNK = /(?:\*>|--(?=\s|$)).*\S|\*>|(?:[^\s'"]|'[^']*(?:'|$)|"[^"]*(?:"|$))+/g;
const CONTINUED_INDENT = 4;

export function isComment(chunk: Chunk): boolean {
  return /^(\*>|--(\s|$))/.test(chunk.text);
}

/** The chunks of a line between two offsets, with replacements made and their columns moved by `shift`. */
export function chunksOf(
  page: Page,
  line: SourceLine,
  from: number,
  to: number,
  edits: readonly TextEdit[] = [],
  shift = 0,
): Chunk[] {
  const { text } = page.source;
  // What an edit replaces is masked, so that it falls in one chunk even if it is several words.
  const masks = edits.map(({ start, end }) => ({
    start: start - from,
    end: end - from,
    text: 'x'.repeat(end - start),
  }));
  const inside = masks.filter(({ start, end }) => start >= 0 && end <= to - from);
  const matches = [...applyEditsToText(text.slice(from, to), inside).matchAll(CHUNK)];
  let previous = from;
  return matches.map((match, position) => {
    const start = from + match.index;
    const end = start + match[0].length;
    const own = edits.filter((edit) => edit.start >= start && edit.end <= end);
    const moved = own.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
    const runsOn =
      position === matches.length - 1 && to === line.margin && /['"]/.test(match[0]) && page.isContinued(line);
    const gap = text.slice(previous, start);
    previous = end;
    return {
      start,
      end,
      text: applyEditsToText(text.slice(start, end), moved),
      gap,
      column: page.columnAt(start) + shift,
      pinnedEnd: runsOn ? page.columnAt(end) : undefined,
    };
  });
}

/** New text as chunks, the first of them at `column`. */
export function chunksOfText(text: string, column: number, pinnedEnd?: number): Chunk[] {
  const words = text.match(CHUNK) ?? [];
  return words.map((word, position) => {
    const pinned = position === words.length - 1 ? pinnedEnd : undefined;
    return { start: 0, end: 0, text: word, gap: ' ', column, pinnedEnd: pinned };
  });
}

/** The text that a line opens with, and that each line broken from it opens with. */
export interface Openings {
  readonly first: string;
  readonly further: string;
}

class Filler {
  private readonly page: Page;
  private readonly line: SourceLine;
  private readonly chunks: readonly Chunk[];
  private readonly openings: Openings;

  constructor(page: Page, line: SourceLine, chunks: readonly Chunk[], openings: Openings) {
    this.page = page;
    this.line = line;
    this.chunks = chunks;
    this.openings = openings;
  }

  /** `aligned` keeps columns such as that of PIC, `tight` closes every gap, and `broken` may add lines. */
  fill(style: 'aligned' | 'tight' | 'broken'): string[] | undefined {
    const gaps: string[] = [];
    let written = this.openings.first;
    for (const [position, chunk] of this.chunks.entries()) {
      let gap =
        position === 0
          ? this.indent(written, chunk, chunk.column, style === 'broken')
          : this.between(written, chunk, style);
      if (gap === undefined && position > 0 && style === 'broken') {
        const { further } = this.openings;
        const indent = this.indent(
          further,
          chunk,
          Math.max(this.least(), this.chunks[0].column) + CONTINUED_INDENT,
          true,
        );
        if (indent === undefined) return undefined;
        gaps.push(`${this.page.ending(this.line, written)}\n${further}${indent}`);
        written = further + indent + chunk.text;
        continue;
      }
      gap ??= position === 0 && style === 'broken' && chunk.pinnedEnd ? this.pinnedInPlace(written, chunk) : undefined;
      if (gap === undefined) return undefined;
      gaps.push(gap);
      written += gap + chunk.text;
    }
    return [...gaps, this.page.ending(this.line, written)];
  }

  private least(): number {
    return this.page.hasAreas(this.line) ? AREA_B : 0;
  }

  private fits(text: string): boolean {
    return this.page.hostWidth(text) <= this.page.preferredLimit(this.line);
  }

  private padding(written: string, column: number): string {
    return ' '.repeat(Math.max(0, column - this.page.width(written)));
  }

  private pinnedInPlace(written: string, chunk: Chunk): string | undefined {
    const room = (chunk.pinnedEnd ?? 0) - this.page.width(written + chunk.text);
    return room >= 0 ? ' '.repeat(room) : undefined;
  }

  /** The space before the first chunk of a line. Where it `mayMove`, it gives up its indent to fit. */
  private indent(opening: string, chunk: Chunk, column: number, mayMove: boolean): string | undefined {
    if (chunk.pinnedEnd !== undefined) return this.pinnedInPlace(opening, chunk);
    const least = mayMove ? Math.min(column, this.least()) : column;
    for (let tried = column; tried >= least; tried--) {
      if (this.fits(opening + this.padding(opening, tried) + chunk.text)) return this.padding(opening, tried);
    }
    // A long Japanese literal may never have fitted a host's line. It only has to fit this file's.
    const gap = this.padding(opening, least);
    return mayMove && this.page.width(opening + gap + chunk.text) <= this.page.limit(this.line) ? gap : undefined;
  }

  private between(written: string, chunk: Chunk, style: string): string | undefined {
    if (chunk.pinnedEnd !== undefined) {
      const pinned = this.pinnedInPlace(written, chunk);
      return pinned === '' ? undefined : pinned;
    }
    const aligned = chunk.gap.length > 1 || chunk.gap === '\t';
    const gap = style === 'aligned' && aligned ? this.padding(written, chunk.column) || ' ' : aligned ? ' ' : chunk.gap;
    return this.fits(written + gap + chunk.text) ? gap : undefined;
  }
}

/** What to write before each chunk and after the last, line breaks included. Undefined when a chunk cannot fit. */
export function fillLine(
  page: Page,
  line: SourceLine,
  chunks: readonly Chunk[],
  openings: Openings,
): string[] | undefined {
  const filler = new Filler(page, line, chunks, openings);
  return filler.fill('aligned') ?? filler.fill('tight') ?? filler.fill('broken');
}

/** A line's sequence area and indicator. A line broken from it has the same, but continues nothing. */
export function openingsOf(page: Page, line: SourceLine): Openings {
  const { text } = page.source;
  const first = text.slice(
    line.start,
    line.kind === 'debug' && text.slice(line.areaA, line.first).includes('>>') ? line.first : line.areaA,
  );
  return { first, further: line.kind === 'continuation' ? `${first.slice(0, -1)} ` : first };
}

/** Cuts a chunk that is too long for any line after its opening parentheses, where a space changes nothing. */
function cutAtParentheses(page: Page, chunk: Chunk, edits: readonly TextEdit[], line: SourceLine): Chunk[] {
  if (/['"]/.test(chunk.text) || isComment(chunk) || page.hostWidth(chunk.text) <= page.limit(line) - AREA_B)
    return [chunk];
  const parts = [...page.source.text.slice(chunk.start, chunk.end).matchAll(/[^(]*\(|[^(]+/g)];
  return parts.map(({ 0: part, index }) => {
    const [piece] = chunksOf(page, line, chunk.start + index, chunk.start + index + part.length, edits);
    return index === 0 ? { ...piece, gap: chunk.gap } : piece;
  });
}

/**
 * The edits that make these replacements in a line and keep it within its margin. `endsContinuation` is for a line
 * that continued a word, when the word is now whole on the line before.
 */
export function reflowLine(
  page: Page,
  line: SourceLine,
  replacements: readonly TextEdit[],
  endsContinuation = false,
): TextEdit[] | undefined {
  const { text } = page.source;
  const own = openingsOf(page, line);
  const openings = endsContinuation ? { ...own, first: own.further } : own;
  const codeStart = line.start + own.first.length;
  const chunks = chunksOf(page, line, codeStart, line.margin, replacements).flatMap((chunk) =>
    cutAtParentheses(page, chunk, replacements, line),
  );
  const gaps = fillLine(page, line, chunks, openings);
  if (!gaps) return undefined;
  const edits = [...replacements];
  if (endsContinuation) edits.push({ start: line.start + AREA_A - 1, end: line.areaA, text: ' ' });
  gaps.forEach((gap, position) => {
    const start = position === 0 ? codeStart : chunks[position - 1].end;
    const end = position === chunks.length ? line.end : chunks[position].start;
    const sameIndent = position === 0 && chunks.length > 0 && page.width(own.first + gap) === chunks[0].column;
    if (text.slice(start, end) !== gap && !sameIndent) edits.push({ start, end, text: gap });
  });
  return edits;
}
