// Applies edits to a file's bytes, keeping every byte that they do not mean to change.
import { type ByteLine, byteLayout, byteLines, RECORD_LENGTH } from './byte-lines.ts';
import { decodeText, encodeText } from './codec.ts';
import { decodeLine } from './decode.ts';
import { InputError } from './diagnostic.ts';
import { ebcdicPage, isEbcdic } from './ebcdic.ts';
import type { Encoding } from './source-file.ts';

/** Replaces a range of `source.text`. A line end is written `\n`, whatever the file uses. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Insertions at one place keep the order in which they were given. */
function inOrder(edits: readonly TextEdit[], length: number): TextEdit[] {
  const sorted = edits.toSorted((left, right) => left.start - right.start || left.end - right.end);
  let reached = 0;
  for (const { start, end } of sorted) {
    if (start < reached || end < start || end > length)
      throw new RangeError(`The edit ${start}-${end} overlaps or is out of range.`);
    reached = end;
  }
  return sorted;
}

export function applyEditsToText(text: string, edits: readonly TextEdit[]): string {
  let edited = '';
  let reached = 0;
  for (const edit of inOrder(edits, text.length)) {
    edited += text.slice(reached, edit.start) + edit.text;
    reached = edit.end;
  }
  return edited + text.slice(reached);
}

/** Whether an offset falls inside what an encoding may hold as one character. */
function splitsCharacter(text: string, offset: number): boolean {
  return /[\u0300-\u036f\udc00-\udfff\u02e5\u02e9]|\u309a/.test(text.charAt(offset));
}

/** Leaves out what an edit would write back unchanged, since one character can have several codes. */
function narrow({ start, end, text: written }: TextEdit, text: string): TextEdit {
  const most = Math.min(end - start, written.length);
  let head = 0;
  while (head < most && text[start + head] === written[head]) head++;
  while (head > 0 && splitsCharacter(text, start + head)) head--;
  let tail = 0;
  while (tail < most - head && text[end - tail - 1] === written[written.length - tail - 1]) tail++;
  while (tail > 0 && splitsCharacter(text, end - tail)) tail--;
  return { start: start + head, end: end - tail, text: written.slice(head, written.length - tail) };
}

/** Lines are put together from units: bytes, or for EBCDIC whole characters, so that shift codes can be redone. */
interface UnitCodec {
  /** The units of the characters of a line from one offset to another. */
  slice(line: Uint8Array, from: number, to: number): number[];
  encode(text: string): number[];
  write(units: readonly number[]): Uint8Array;
}

function unitCodec(encoding: Encoding): UnitCodec {
  const refuse = (character: string): never => {
    throw new InputError('unencodable-character', {
      en: `"${character}" cannot be written in ${encoding}, the encoding of this file.`,
      ja: `「${character}」は、このファイルの文字コード（${encoding}）では書き込めません。`,
    });
  };
  if (isEbcdic(encoding)) {
    const page = ebcdicPage(encoding);
    return {
      slice(line, from, to) {
        let offset = 0;
        return page.readCodes(line).filter((code) => (offset += page.character(code).length) > from && offset <= to);
      },
      encode: (text) => page.toCodes(text, refuse),
      write: (units) => page.writeCodes(units),
    };
  }
  /** The longest run of bytes that decodes to no more than this many UTF-16 units. */
  const byteOffset = (line: Uint8Array, offset: number): number => {
    if (encoding === 'utf16le' || encoding === 'utf16be') return offset * 2;
    let [low, high] = [0, line.length];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (decodeText(line.subarray(0, middle), encoding).length <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  return {
    slice: (line, from, to) => [...line.subarray(byteOffset(line, from), byteOffset(line, to))],
    encode: (text) => [...encodeText(text, encoding, refuse)],
    write: (units) => Uint8Array.from(units),
  };
}

/** Writes the edited file from stretches of the old one and new text. */
class Rewriter {
  readonly text: string;
  private readonly bytes: Uint8Array;
  private readonly encoding: Encoding;
  private readonly codec: UnitCodec;
  private readonly hasRecords: boolean;
  private readonly lines: readonly ByteLine[];
  private readonly lineTexts: readonly string[];
  private readonly chunks: Uint8Array[];
  private pending: number[] = [];
  private linesWritten = 0;
  /** The old line that has been reached, and its offset in the text. */
  private line = 0;
  private lineOffset = 0;

  constructor(bytes: Uint8Array, encoding: Encoding) {
    const layout = byteLayout(bytes, encoding);
    this.bytes = bytes;
    this.encoding = encoding;
    this.codec = unitCodec(encoding);
    this.hasRecords = layout.hasRecords;
    this.lines = byteLines(bytes, encoding, layout);
    this.lineTexts = this.lines.map(({ start, end }) => decodeLine(bytes.subarray(start, end), encoding));
    this.text = this.lineTexts.join('\n');
    this.chunks = [bytes.subarray(0, layout.start)];
  }

  keep(from: number, to: number): void {
    for (let offset = from; offset < to;) {
      while (offset > this.lineOffset + this.lineTexts[this.line].length) {
        this.lineOffset += this.lineTexts[this.line++].length + 1;
      }
      const { start, end, next } = this.lines[this.line];
      const lineEnd = this.lineOffset + this.lineTexts[this.line].length;
      if (offset === this.lineOffset && to > lineEnd && this.pending.length === 0) {
        this.chunks.push(this.bytes.subarray(start, next));
        this.linesWritten++;
      } else {
        const [first, last] = [offset - this.lineOffset, Math.min(to, lineEnd) - this.lineOffset];
        this.pending = this.pending.concat(this.codec.slice(this.bytes.subarray(start, end), first, last));
        if (to > lineEnd) this.endLine(this.bytes.subarray(end, next));
      }
      offset = lineEnd + 1;
    }
  }

  insert(text: string): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.endLine(this.lineEnd());
      this.pending = this.pending.concat(this.codec.encode(part));
    }
  }

  /** Keeps the rest of the file, from an offset on. */
  finish(from: number): Uint8Array {
    this.keep(from, this.text.length + 1);
    this.chunks.push(this.bytes.subarray(this.lines[this.lines.length - 1].next));
    return new Uint8Array(Buffer.concat(this.chunks));
  }

  /** A new line ends as its neighbours do. */
  private lineEnd(): Uint8Array {
    const model = this.lines[Math.min(this.line, this.lines.length - 2)] as ByteLine | undefined;
    return model ? this.bytes.subarray(model.end, model.next) : encodeText('\n', this.encoding);
  }

  private endLine(lineEnd: Uint8Array): void {
    const line = this.codec.write(this.pending);
    this.pending = [];
    this.linesWritten++;
    if (!this.hasRecords) {
      this.chunks.push(line, lineEnd);
      return;
    }
    const [space] = encodeText(' ', this.encoding);
    if (line.subarray(RECORD_LENGTH).some((byte) => byte !== space)) {
      throw new InputError('record-too-long', {
        en: `Line ${this.linesWritten} would not fit in an ${RECORD_LENGTH}-byte record.`,
        ja: `${this.linesWritten} 行目が ${RECORD_LENGTH} バイトのレコードに収まりません。`,
      });
    }
    const record = new Uint8Array(RECORD_LENGTH).fill(space);
    record.set(line.subarray(0, RECORD_LENGTH));
    this.chunks.push(record);
  }
}

/**
 * Offsets are into the text that `decodeSource` gives for these bytes. Throws an `InputError` when the encoding lacks
 * a character, or when a line outgrows its record. Keeping columns 73 to 80 in place is the caller's job.
 */
export function applyEdits(bytes: Uint8Array, encoding: Encoding, edits: readonly TextEdit[]): Uint8Array {
  const rewriter = new Rewriter(bytes, encoding);
  const { text } = rewriter;
  let reached = 0;
  for (const edit of inOrder(edits, text.length).map((each) => narrow(each, text))) {
    if (edit.start === edit.end && edit.text === '') continue;
    rewriter.keep(reached, edit.start);
    rewriter.insert(edit.text);
    reached = edit.end;
  }
  return rewriter.finish(reached);
}
