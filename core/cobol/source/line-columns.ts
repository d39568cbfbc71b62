// Finds the reference-format columns in a line, given how its file counts them.
import { hasJapanese, nextTabStop, unitWidth } from '../../text/columns.ts';
import { hasShiftCodes } from '../../text/ebcdic.ts';
import type { SourceFile } from '../../text/source-file.ts';

export const CARD_WIDTH = 80;
export const MARGIN = 72;

const IRREGULAR = /[\t\u0080-\uffff]/;
const SAMPLED_LINES = 200;

/** Whether the plain lines of a file are all 80 columns long, as they were on the host. */
function isCardImage(text: string): boolean {
  let cards = 0;
  let others = 0;
  for (let start = 0, line = 0; start < text.length && line < SAMPLED_LINES; line++) {
    let end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    if (end > start && !IRREGULAR.test(text.slice(start, end))) {
      if (end - start === CARD_WIDTH) cards++;
      else others++;
    }
    start = end + 1;
  }
  return cards >= 2 && others * 20 < cards;
}

/** Measures one line at a time. Each offset is that of the first character in or after the column, or the line's end. */
export class LineColumns {
  indicator = 0;
  areaA = 0;
  areaB = 0;
  margin = 0;
  /** The columns by which the line falls short of column 72. */
  shortfall = 0;
  width = 0;

  private readonly text: string;
  private readonly regular: boolean;
  private readonly hasWide: boolean;
  /** In EBCDIC records the shift codes around each double-byte run take a column each. */
  private readonly shifted: boolean;
  private cardImage: boolean | undefined;

  constructor({ text, encoding }: SourceFile) {
    this.text = text;
    this.regular = !IRREGULAR.test(text);
    this.shifted = hasShiftCodes(encoding);
    this.hasWide = !this.regular && (this.shifted || encoding === 'cp932' || encoding === 'eucjp' || hasJapanese(text));
    this.cardImage = undefined;
  }

  measure(start: number, end: number): void {
    if (!this.regular) {
      const { text } = this;
      for (let offset = start; offset < end; offset++) {
        const unit = text.charCodeAt(offset);
        if (unit > 0x7f || unit === 9) return this.measureIrregular(start, end);
      }
    }
    this.indicator = Math.min(start + 6, end);
    this.areaA = Math.min(start + 7, end);
    this.areaB = Math.min(start + 11, end);
    this.margin = Math.min(start + MARGIN, end);
    this.width = end - start;
    this.shortfall = Math.max(0, MARGIN - this.width);
  }

  private measureIrregular(start: number, end: number): void {
    const { text, hasWide, shifted } = this;
    let column = 0;
    let runs = 0;
    let inRun = false;
    let indicator = start;
    let areaA = start;
    let areaB = start;
    let margin = start;
    for (let offset = start; offset < end; offset++) {
      const unit = text.charCodeAt(offset);
      const width = unit < 0x80 || !hasWide ? 1 : unitWidth(unit);
      if (width > 0 && inRun !== (width === 2)) {
        inRun = !inRun;
        if (inRun) runs++;
        if (shifted) column++;
      }
      if (column < 11) {
        areaB = offset + 1;
        if (column < 7) areaA = offset + 1;
        if (column < 6) indicator = offset + 1;
      }
      if (column < MARGIN) margin = offset + 1;
      column = unit === 9 ? nextTabStop(column) : column + width;
    }
    this.indicator = indicator;
    this.areaA = areaA;
    this.areaB = areaB;
    this.margin = margin;
    this.width = shifted && inRun ? column + 1 : column;
    this.shortfall = Math.max(0, MARGIN - this.width);
    if (!shifted && column !== CARD_WIDTH && this.wasCard(start, end, column + 2 * runs)) {
      this.margin = end - (CARD_WIDTH - MARGIN);
      this.width = CARD_WIDTH;
      this.shortfall = 0;
    }
  }

  /**
   * File transfers drop the shift codes, and some tools pad by characters or UTF-8 bytes. Either moves columns 73 to 80
   * of a line with Japanese in it, and they must not become code.
   */
  private wasCard(start: number, end: number, widthWithShifts: number): boolean {
    this.cardImage ??= isCardImage(this.text);
    if (!this.cardImage) return false;
    if (widthWithShifts === CARD_WIDTH || end - start === CARD_WIDTH) return true;
    return new TextEncoder().encode(this.text.slice(start, end)).length === CARD_WIDTH;
  }
}
