// A source file as lines and columns: how wide text is in it, and how much of a line code may use.
import type { SourceFormat } from '../../cobol/model/index.ts';
import { detectFormat } from '../../cobol/source/detect-format.ts';
import { readReferenceFormat, type SourceLine } from '../../cobol/source/reference-format.ts';
import type { Codebase } from '../../mainframe/codebase.ts';
import { displayWidth } from '../../text/columns.ts';
import type { Encoding, SourceFile } from '../../text/source-file.ts';

/** Columns count from 0 here, so these are the widths of what comes before area A, area B and the tag. */
export const AREA_A = 7;
export const AREA_B = 11;
export const MARGIN = 72;

/** The least that compilers allow a line in free and variable format. */
const LONG_LINE = 250;

export class Page {
  readonly source: SourceFile;
  readonly lines: readonly SourceLine[];
  readonly format: SourceFormat;
  /** The encoding that the file will be written in. */
  private readonly encoding: Encoding;
  private readonly forEbcdicHost: boolean;
  private readonly detected: boolean;

  /** `fallback` is the format of the program that copies this file, which holds when the file shows none itself. */
  constructor(codebase: Codebase, source: SourceFile, fallback?: SourceFormat, encoding = source.encoding) {
    const { format = detectFormat(source.text) ? undefined : fallback, dialect = 'ibm' } = codebase.sourceOptions;
    const read = readReferenceFormat(source, format);
    this.source = source;
    this.lines = read.lines;
    this.format = read.format;
    this.encoding = encoding;
    this.detected = format !== 'variable';
    this.forEbcdicHost = dialect === 'ibm' || dialect === 'cobol85';
  }

  lineAt(offset: number): SourceLine {
    let [low, high] = [0, this.lines.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lines[middle].start <= offset) low = middle;
      else high = middle - 1;
    }
    return this.lines[low];
  }

  columnAt(offset: number): number {
    return this.width(this.source.text.slice(this.lineAt(offset).start, offset));
  }

  /** The columns that the start of a line takes in this file. */
  width(text: string): number {
    return displayWidth(text, this.encoding);
  }

  /** The columns that it may take where it is compiled: hosts add shift codes, and some compilers count UTF-8 bytes. */
  hostWidth(text: string): number {
    const shifted = this.forEbcdicHost ? displayWidth(text, 'ibm939') : this.width(text);
    return this.encoding === 'utf8' ? Math.max(shifted, Buffer.byteLength(text)) : shifted;
  }

  hasAreas(line: SourceLine): boolean {
    return line.areaA > line.start;
  }

  /** The last column that code may use. */
  limit(line: SourceLine): number {
    return this.hasAreas(line) && this.format !== 'variable' ? MARGIN : LONG_LINE;
  }

  /** The last column that code should use. A file is often taken for variable format only because of a stray long line. */
  preferredLimit(line: SourceLine): number {
    return this.hasAreas(line) && this.detected ? MARGIN : this.limit(line);
  }

  isContinued(line: SourceLine): boolean {
    let next = line.number;
    while (['blank', 'comment', 'listing'].includes(this.lines[next]?.kind)) next++;
    return this.lines[next]?.kind === 'continuation';
  }

  /** What must follow `written` for a line to end as `model` does: with its tag in place, or padded to its width. */
  ending(model: SourceLine, written: string): string {
    const { text } = this.source;
    const padded = model.margin < model.end || (text[model.end - 1] === ' ' && this.columnAt(model.end) === MARGIN);
    return padded ? ' '.repeat(Math.max(0, MARGIN - this.width(written))) + text.slice(model.margin, model.end) : '';
  }
}
