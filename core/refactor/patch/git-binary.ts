// Git's binary patch form: deflated bytes or a delta, in lines of base 85.
import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';
/** A line opens with a letter that says how many bytes it holds, from 1 to 52. */
const LENGTH_LETTERS = DIGITS.slice(10, 62);

/** The most bytes that a patch, or a file made by one, may have. */
export const MOST_PATCH_BYTES = 256 * 1024 * 1024;

/** Git's name for a file's content. */
export function blobId(bytes: Uint8Array | undefined): string {
  return bytes ? createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex') : '0'.repeat(40);
}

function encodeLine(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let line = LENGTH_LETTERS[bytes.length - 1];
  for (let offset = 0; offset < padded.length; offset += 4) {
    const value = padded.readUInt32BE(offset);
    for (let power = 4; power >= 0; power--) line += DIGITS[Math.floor(value / 85 ** power) % 85];
  }
  return `${line}\n`;
}

export function literalHunk(bytes: Uint8Array = new Uint8Array()): string {
  const deflated = deflateSync(bytes);
  let hunk = `literal ${bytes.length}\n`;
  for (let offset = 0; offset < deflated.length; offset += LENGTH_LETTERS.length) {
    hunk += encodeLine(deflated.subarray(offset, offset + LENGTH_LETTERS.length));
  }
  return `${hunk}\n`;
}

function decodeLine(line: string): Buffer {
  const length = LENGTH_LETTERS.indexOf(line[0]) + 1;
  const bytes = Buffer.alloc(Math.ceil(length / 4) * 4);
  if (length === 0 || line.length !== 1 + (bytes.length / 4) * 5) throw new RangeError('Bad line length');
  for (let group = 0; group < bytes.length / 4; group++) {
    const digits = [...line.slice(1 + group * 5, 6 + group * 5)].map((digit) => DIGITS.indexOf(digit));
    if (digits.includes(-1)) throw new RangeError('Bad digit');
    bytes.writeUInt32BE(
      digits.reduce((value, digit) => value * 85 + digit),
      group * 4,
    );
  }
  return bytes.subarray(0, length);
}

/** A delta is two sizes, then instructions that either copy from the old bytes or insert new ones. */
function applyDelta(base: Uint8Array, delta: Buffer): Buffer {
  let position = 0;
  const readSize = (): number => {
    for (let size = 0, scale = 1; ; scale *= 128) {
      const byte = delta.readUInt8(position++);
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) return size;
    }
  };
  const readFlagged = (flags: number, count: number): number => {
    let value = 0;
    for (let bit = 0; bit < count; bit++) if (flags & (1 << bit)) value += delta.readUInt8(position++) * 256 ** bit;
    return value;
  };
  const [baseSize, size] = [readSize(), readSize()];
  if (baseSize !== base.length || size > MOST_PATCH_BYTES) throw new RangeError('Bad delta size');
  const result = Buffer.alloc(size);
  let filled = 0;
  while (position < delta.length) {
    const instruction = delta[position++];
    const start = instruction & 0x80 ? readFlagged(instruction, 4) : position;
    const length = instruction & 0x80 ? readFlagged(instruction >> 4, 3) || 0x10000 : instruction;
    const piece = (instruction & 0x80 ? base : delta).subarray(start, start + length);
    if (!(instruction & 0x80)) position += length;
    result.set(piece, filled);
    filled += piece.length;
  }
  if (filled !== size) throw new RangeError('Short delta');
  return result;
}

/** The bytes that a hunk makes, or undefined when it is damaged. */
export function applyBinaryHunk(base: Uint8Array, delta: boolean, lines: readonly string[]): Uint8Array | undefined {
  try {
    const data = inflateSync(Buffer.concat(lines.map(decodeLine)), { maxOutputLength: MOST_PATCH_BYTES });
    return delta ? applyDelta(base, data) : data;
  } catch {
    return undefined;
  }
}
