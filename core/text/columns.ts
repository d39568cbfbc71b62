// Display columns: a full-width character takes two, whatever the file's encoding.
import { hasShiftCodes } from './ebcdic.ts';
import type { Encoding } from './source-file.ts';

const TAB_STOP = 8;

/** § ¨ ° ± ´ ¶ × ÷, which Japanese code pages hold as double-byte characters. */
const WIDE_LATIN = new Set([0xa7, 0xa8, 0xb0, 0xb1, 0xb4, 0xb6, 0xd7, 0xf7]);

/** The columns that one UTF-16 unit takes. A surrogate pair takes two in all, and a combining mark none. */
export function unitWidth(unit: number): number {
  if (unit < 0x300) return unit >= 0xa7 && WIDE_LATIN.has(unit) ? 2 : 1;
  if (unit >= 0xff61) return unit <= 0xff9f || unit === 0xfffd ? 1 : 2;
  if (unit >= 0xd800 && unit <= 0xdfff) return unit < 0xdc00 ? 2 : 0;
  if (unit < 0x370 || unit === 0x3099 || unit === 0x309a || (unit >= 0xfe00 && unit <= 0xfe0f)) return 0;
  if (unit >= 0x200b && unit <= 0x200f) return 0;
  // The overline and the euro sign are single bytes in the code pages that have them.
  return unit === 0x203e || unit === 0x20ac ? 1 : 2;
}

/** The zero-based column that a tab at this zero-based column moves to. */
export function nextTabStop(column: number): number {
  return column + TAB_STOP - (column % TAB_STOP);
}

/** The columns that text takes when it starts a line. In Japanese EBCDIC its shift codes take one each as well. */
export function displayWidth(text: string, encoding?: Encoding): number {
  const shifts = encoding !== undefined && hasShiftCodes(encoding);
  let width = 0;
  let inRun = false;
  for (let offset = 0; offset < text.length; offset++) {
    const unit = text.charCodeAt(offset);
    const own = unitWidth(unit);
    if (shifts && own === 2 && !inRun) width += 2;
    if (own > 0) inRun = own === 2;
    width = unit === 9 ? nextTabStop(width) : width + own;
  }
  return width;
}

/** The offset of the first character that does not fit in the first `columns` columns of a line. */
export function offsetAtWidth(line: string, columns: number): number {
  let width = 0;
  for (let offset = 0; offset < line.length; offset++) {
    const unit = line.charCodeAt(offset);
    width = unit === 9 ? nextTabStop(width) : width + unitWidth(unit);
    if (width > columns) return offset;
  }
  return line.length;
}

const JAPANESE = /[\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff01-\uff9f]/;

export function hasJapanese(text: string): boolean {
  return JAPANESE.test(text);
}
