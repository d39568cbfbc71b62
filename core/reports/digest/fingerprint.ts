// Reduces a member's code to a hash that finds its duplicates, and a sample that finds its near-duplicates.
import { isSpace } from '../../cobol/source/line-table.ts';
import { EFFECTIVE, type Lines } from './lines.ts';

/** The smallest hashes of a member's lines are a fair sample of them, and the same sample in every member. */
export const SKETCH_SIZE = 128;

export interface Fingerprint {
  readonly hash: string;
  readonly sketch?: string;
}

function mixed(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** FNV-1a. Outside a literal, a run of spaces counts as one, and those at either end as none. */
function lineHash(text: string, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  let quote = 0;
  let state: 'start' | 'word' | 'gap' = 'start';
  for (let at = from; at < to; at++) {
    const unit = text.charCodeAt(at);
    if (quote === 0 && isSpace(unit)) {
      if (state === 'word') state = 'gap';
      continue;
    }
    if (unit === quote) quote = 0;
    else if (quote === 0 && (unit === 34 || unit === 39)) quote = unit;
    hash = Math.imul(hash ^ (state === 'gap' ? unit | 0x10000 : unit), 0x01000193);
    state = 'word';
  }
  return mixed(hash);
}

function sketchOf(hashes: Uint32Array): string {
  const sketch = Buffer.alloc(4 * SKETCH_SIZE);
  let size = 0;
  hashes.sort();
  for (let position = 0; position < hashes.length && size < SKETCH_SIZE; position++) {
    if (hashes[position] !== hashes[position - 1]) sketch.writeUInt32LE(hashes[position], 4 * size++);
  }
  return sketch.toString('base64', 0, 4 * size);
}

/** In ascending order. */
export function readSketch(sketch: string): Uint32Array {
  const bytes = Buffer.from(sketch, 'base64');
  return new Uint32Array(bytes.length / 4).map((_, position) => bytes.readUInt32LE(4 * position));
}

export function fingerprintOf(text: string, { count, classes, from, to }: Lines, sampled: boolean): Fingerprint {
  const hashes = new Uint32Array(count);
  let size = 0;
  let one = 0;
  let other = 0;
  for (let line = 0; line < count; line++) {
    if (classes[line] !== EFFECTIVE) continue;
    const hash = lineHash(text, from[line], to[line]);
    hashes[size++] = hash;
    one = mixed(one ^ hash);
    other = (Math.imul(other, 0x01000193) + hash) | 0;
  }
  const hash = [size, one >>> 0, other >>> 0].map((part) => part.toString(36)).join('.');
  return { hash, sketch: sampled ? sketchOf(hashes.subarray(0, size)) : undefined };
}
