// Columns as the compiler counts them, which depends on the file: its encoding, and whether its lines are card images.
import { Facet } from '@codemirror/state';
import type { SourceText } from '../client/types.ts';
import { LineColumns } from './lexicon.ts';

export const TAB_SIZE = 8;
export const INDICATOR_COLUMN = 7;
export const AREA_B_COLUMN = 12;

/** The offsets at which columns 7, 8 and 73 start, or the line's end, and how many columns the line fills. */
export interface Columns {
  readonly indicator: number;
  readonly areaA: number;
  readonly margin: number;
  readonly width: number;
}

export type Measure = (line: string) => Columns;

/** Enough of a file to tell how it counts columns. */
const OPENING_LENGTH = 16_000;

export function measureFor({ text, encoding }: Pick<SourceText, 'text' | 'encoding'>): Measure {
  const opening = text.slice(0, text.lastIndexOf('\n', OPENING_LENGTH) + 1);
  return (line) => {
    const context = /^[ -~]*$/.test(line) ? '' : opening;
    const columns = new LineColumns({ path: '', encoding, text: context + line });
    const start = context.length;
    columns.measure(start, start + line.length);
    const { indicator, areaA, margin, width } = columns;
    return { indicator: indicator - start, areaA: areaA - start, margin: margin - start, width };
  };
}

/** For text with no file behind it. */
export const measurePlainly = measureFor({ text: '', encoding: 'cp932' });

export const measureFacet = Facet.define<Measure, Measure>({ combine: ([measure]) => measure ?? measurePlainly });
