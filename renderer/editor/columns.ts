// Columns as the compiler counts them: a full-width character takes two, and a tab runs to its stop.
import { displayWidth } from './lexicon.ts';

export const TAB_SIZE = 8;
export const INDICATOR_COLUMN = 7;
export const AREA_B_COLUMN = 12;
export const LAST_CODE_COLUMN = 72;

function advance(width: number, character: string): number {
  return character === '\t' ? width + TAB_SIZE - (width % TAB_SIZE) : width + displayWidth(character);
}

/** How many columns a line's text fills. */
export function widthOf(text: string): number {
  return [...text].reduce(advance, 0);
}

/** The offset of the first character that starts after the given number of columns. */
export function offsetAfter(text: string, columns: number): number {
  let width = 0;
  let offset = 0;
  for (const character of text) {
    if (width >= columns) break;
    width = advance(width, character);
    offset += character.length;
  }
  return offset;
}
