// The first look at a new or changed file: whether it is source, and of what kind.
import { createHash } from 'node:crypto';
import { classify } from '../mainframe/classify.ts';
import type { MemberKind } from '../mainframe/codebase.ts';
import { decodeSource, MAX_SOURCE_BYTES } from '../text/decode.ts';
import { isBinary } from '../text/detect-encoding.ts';
import type { Encoding } from '../text/source-file.ts';
import { readEstateFile, type Estate, type FoundFile, type Obstacle } from './estate.ts';

/** Why a file is not a member. `data` is binary, or text too large to be anything else. */
export type Skipped = Obstacle | 'data' | 'too-large';

export const SKIPPED: readonly Skipped[] = ['outside', 'unreadable', 'data', 'too-large'];

export interface Inspection extends FoundFile {
  readonly hash: string;
  readonly kind: MemberKind | Skipped;
  readonly entryNames: readonly string[];
  readonly encoding: Encoding;
}

/** A whole number of 80-byte records. */
const HEAD_BYTES = 8000;
const LINE_FEED = 0x0a;

type Identity = Pick<Inspection, 'kind' | 'entryNames' | 'encoding'>;

function skipped(kind: Skipped): Identity {
  return { kind, entryNames: [], encoding: 'utf8' };
}

function identify(estate: Estate, path: string, bytes: Uint8Array): Identity {
  if (isBinary(bytes)) return skipped('data');
  const { source } = decodeSource(path, bytes, estate.reading.encoding);
  return { ...classify(source), encoding: source.encoding };
}

function headOf(bytes: Uint8Array): Uint8Array {
  const lineEnd = bytes.lastIndexOf(LINE_FEED, HEAD_BYTES);
  return bytes.subarray(0, lineEnd > 0 ? lineEnd + (bytes[lineEnd + 1] === 0 ? 2 : 1) : HEAD_BYTES);
}

function identifyFile(estate: Estate, file: FoundFile): Identity & { readonly hash: string } {
  if (file.obstacle) return { ...skipped(file.obstacle), hash: file.obstacle };
  const tooLarge = file.size > MAX_SOURCE_BYTES;
  const { bytes } = readEstateFile(estate, file.path, tooLarge ? 2 * HEAD_BYTES : MAX_SOURCE_BYTES);
  const hash = createHash('sha1').update(bytes).update(String(file.size)).digest('base64');
  // Programs are most of an estate's bytes, and their first lines are enough to know them by.
  const head = bytes.length > HEAD_BYTES ? identify(estate, file.path, headOf(bytes)) : undefined;
  if (tooLarge) return { ...skipped(head?.kind === 'data' || head?.kind === 'other' ? 'data' : 'too-large'), hash };
  return { ...(head?.kind === 'program' ? head : identify(estate, file.path, bytes)), hash };
}

/** With no stamp, it is tried again at each refresh. */
export function unreadable(file: FoundFile): Inspection {
  return { ...file, ...skipped('unreadable'), stamp: '', hash: 'unreadable' };
}

export function inspectFile(estate: Estate, file: FoundFile): Inspection {
  try {
    return { ...file, ...identifyFile(estate, file) };
  } catch {
    return unreadable(file);
  }
}
