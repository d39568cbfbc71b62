// What each physical line of a member is, and where its areas lie: for step counts, edits and colouring.
import type { SourceFile } from '../../text/source-file.ts';
import { AREA_A, AREA_B, FIRST, KIND, MARGIN, readLineTable, ROW, START } from './line-table.ts';
import type { SourceFormat } from './preprocessed.ts';

/** In the order of the line table's kinds. */
const LINE_KINDS = [
  'blank',
  'comment',
  'code',
  'continuation',
  'debug',
  'directive',
  'listing',
  'comment-entry',
  'code',
] as const;

/**
 * - `blank` has nothing between the sequence area and the margin.
 * - `directive` is a `>>` or `$` directive, an option card, ++INCLUDE or -INC.
 * - `listing` is EJECT, SKIP or TITLE.
 * - `comment-entry` is AUTHOR or its like, or the free text after it.
 */
export type LineKind = (typeof LINE_KINDS)[number];

/** All positions are offsets into `source.text`, and none lies past `end`. */
export interface SourceLine {
  readonly kind: LineKind;
  /** Counts from 1. */
  readonly number: number;
  readonly start: number;
  /** Column 8. On a free-format line this and `areaB` are the start of the line. */
  readonly areaA: number;
  /** Column 12. */
  readonly areaB: number;
  /** The first character after the indicator that is not a space. */
  readonly first: number;
  /** Column 73 on a fixed-format line, and otherwise the end of the line. */
  readonly margin: number;
  /** Before the line end. */
  readonly end: number;
}

export interface ReferenceFormat {
  readonly format: SourceFormat;
  readonly lines: readonly SourceLine[];
}

/** The format is detected unless one is given. */
export function readReferenceFormat(source: SourceFile, format?: SourceFormat): ReferenceFormat {
  const table = readLineTable(source, format);
  const { rows } = table;
  const lastEnd = source.text.length - (source.text.endsWith('\n') ? 1 : 0);
  const lines: SourceLine[] = [];
  for (let index = 0, row = 0; index < table.count; index++, row += ROW) {
    lines.push({
      kind: LINE_KINDS[rows[row + KIND]],
      number: index + 1,
      start: rows[row + START],
      areaA: rows[row + AREA_A],
      areaB: rows[row + AREA_B],
      first: rows[row + FIRST],
      margin: rows[row + MARGIN],
      end: index + 1 < table.count ? rows[row + ROW + START] - 1 : lastEnd,
    });
  }
  return { format: table.format, lines };
}
