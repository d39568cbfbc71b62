// Writes a table as CSV that Japanese Excel opens correctly: UTF-8 with a byte-order mark, and CRLF.
import { stringify } from 'csv-stringify/sync';
import { cellText, withoutControls, type Chapter, type Table } from './document.ts';

export function tableOf(chapter: Chapter): Table | undefined {
  return chapter.blocks.find((block) => block.kind === 'table');
}

/** The total is left out, so that summing a column does not count it twice. */
export function toCsv({ headings, rows }: Table): string {
  const records = [headings, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? cell : withoutControls(cellText(cell)))),
  );
  return stringify(records, { bom: true, record_delimiter: 'windows', escape_formulas: true, quoted_match: /\n/ });
}
