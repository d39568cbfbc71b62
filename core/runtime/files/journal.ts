// Indexed and relative files on disk. The file is a header and a log of changes, which is only ever appended to or
// replaced whole, so a killed run leaves at worst a torn last entry, and that is ignored.
import { closeSync, fsyncSync, ftruncateSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import type {
  FileStatus,
  IndexedDataset,
  KeyLayout,
  KeyPosition,
  OpenRequest,
  RelativeDataset,
  SeekRelation,
} from '../api/files.ts';
import { copyOf } from '../data/bytes.ts';
import { diskFault, Reader, Writer } from './buffered.ts';
import { HIGHEST_SLOT, succeeded } from './connector.ts';
import { IndexedRecords } from './indexed.ts';
import { fullwordAt } from './key-order.ts';
import { RelativeRecords } from './memory.ts';

const MAGIC = 'HIMOTOKU-DATASET ';
const VERSION = 1;
const LONGEST_HEADER = 65_536;
/** An entry is its kind, the slot (0 in an indexed file) and the length as fullwords, then that many bytes. */
const ENTRY_HEAD = 9;
const [WRITE, REWRITE, DELETE] = [...'WRD'].map((letter) => letter.charCodeAt(0));
const LEAST_WORTH_COMPACTING = 1000;

interface Header {
  readonly version: number;
  readonly organization: string;
  readonly keys: readonly KeyLayout[];
}

function textAt(reader: Reader, length: number): string {
  const available = Math.min(length, reader.want(length));
  return Buffer.from(reader.bytes.subarray(reader.start, reader.start + available)).toString('latin1');
}

export function isJournal(reader: Reader): boolean {
  return textAt(reader, MAGIC.length) === MAGIC;
}

function damaged(path: string, position: number): never {
  throw diskFault(path, {
    en: `the file is damaged at byte ${position}.`,
    ja: `${position} バイト目でファイルが壊れています。`,
  });
}

function readHeader(path: string, reader: Reader): Header {
  const [line] = textAt(reader, LONGEST_HEADER).split('\n', 1);
  const [, version, organization, keys = ''] = /^\S+ (\d+)(?: (indexed|relative)((?: \d+\+\d+d?)*)$)?/.exec(line) ?? [];
  if (Number(version) > VERSION) {
    throw diskFault(path, {
      en: `the file has format version ${version}, which needs a newer Himotoku.`,
      ja: `ファイルの形式 (版 ${version}) には、新しい Himotoku が必要です。`,
    });
  }
  if (!organization || reader.want(line.length + 1) <= line.length) damaged(path, 0);
  reader.start += line.length + 1;
  const layouts = [...keys.matchAll(/(\d+)\+(\d+)(d?)/g)].map(([, offset, length, mark]) => ({
    offset: Number(offset),
    length: Number(length),
    duplicates: mark === 'd',
  }));
  return { version: Number(version), organization, keys: layouts };
}

type Applier = (kind: number, slot: number, bytes: Uint8Array, start: number, length: number) => boolean;

class Journal {
  entries = 0;
  private writer: Writer | undefined;
  private readonly path: string;
  private readonly header: Header;

  constructor(path: string, header: Header) {
    this.path = path;
    this.header = header;
  }

  /** Gives false if an entry cannot be applied. */
  replay(reader: Reader, apply: Applier): boolean {
    const { size } = statSync(this.path);

    while (reader.want(ENTRY_HEAD) >= ENTRY_HEAD) {
      const kind = reader.bytes[reader.start];
      const slot = fullwordAt(reader.bytes, reader.start + 1);
      const length = fullwordAt(reader.bytes, reader.start + 5);
      if (kind !== WRITE && kind !== REWRITE && kind !== DELETE) damaged(this.path, reader.position);
      if (reader.position + ENTRY_HEAD + length > size) break;
      reader.want(ENTRY_HEAD + length);
      if (!apply(kind, slot, reader.bytes, reader.start + ENTRY_HEAD, length)) return false;
      reader.start += ENTRY_HEAD + length;
      this.entries++;
    }
    return true;
  }

  /** Starts appending after the first `kept` bytes. */
  resume(kept: number, path = this.path): number {
    if (kept > 0) {
      const descriptor = openSync(path, 'r+');
      ftruncateSync(descriptor, kept);
      closeSync(descriptor);
    }
    const descriptor = openSync(path, kept > 0 ? 'a' : 'w');
    this.writer = new Writer(path, descriptor);
    if (kept === 0) {
      const { version, organization, keys } = this.header;
      const layouts = keys.map(({ offset, length, duplicates }) => ` ${offset}+${length}${duplicates ? 'd' : ''}`);
      const line = new TextEncoder().encode(`${MAGIC}${version} ${organization}${layouts.join('')}\n`);
      this.writer.write(line, 0, line.length);
      this.writer.flush();
    }
    return descriptor;
  }

  append(kind: number, slot: number, record: Uint8Array): void {
    this.writer?.byte(kind);
    this.writer?.fullword(slot);
    this.writer?.fullword(record.length);
    this.writer?.write(record, 0, record.length);
    this.entries++;
  }

  /** When most entries are out of date, `appendLive` writes the rest to a new file, which then takes this one's place. */
  close(live: number, appendLive: () => void): void {
    if (!this.writer) return;
    this.writer.close();
    if (this.entries < LEAST_WORTH_COMPACTING || this.entries <= 2 * live) return;
    const temporary = `${this.path}.${process.pid}.tmp`;
    try {
      const descriptor = this.resume(0, temporary);
      appendLive();
      this.writer.flush();
      fsyncSync(descriptor);
      this.writer.close();
      renameSync(temporary, this.path);
    } catch {
      // The longer file is still whole and right.
      rmSync(temporary, { force: true });
    }
  }
}

class DiskIndexed implements IndexedDataset {
  readonly organization = 'indexed';
  private readonly records: IndexedRecords;
  private readonly journal: Journal;

  constructor(records: IndexedRecords, journal: Journal) {
    this.records = records;
    this.journal = journal;
  }

  seek(key: number, relation: SeekRelation, value: Uint8Array): KeyPosition | undefined {
    return this.records.seek(key, relation, value);
  }

  step(key: number, from: KeyPosition, direction: 0 | 1 | -1): KeyPosition | undefined {
    return this.records.step(key, from, direction);
  }

  private logged(kind: number, bytes: Uint8Array, status: FileStatus): FileStatus {
    if (succeeded(status)) this.journal.append(kind, 0, bytes);
    return status;
  }

  insert(record: Uint8Array): FileStatus {
    return this.logged(WRITE, record, this.records.insert(record));
  }

  replace(record: Uint8Array): FileStatus {
    return this.logged(REWRITE, record, this.records.replace(record));
  }

  remove(primeKey: Uint8Array): FileStatus {
    return this.logged(DELETE, primeKey, this.records.remove(primeKey));
  }

  close(): void {
    const { records, journal } = this;
    // The log is also what keeps equal alternate keys in the order that they were given.
    const live = records.keys.some(({ duplicates }) => duplicates) ? Infinity : records.size;
    journal.close(live, () => records.records().forEach((record) => journal.append(WRITE, 0, record)));
  }
}

class DiskRelative extends RelativeRecords {
  private readonly journal: Journal;

  constructor(slots: (Uint8Array | undefined)[], journal: Journal) {
    super(slots);
    this.journal = journal;
  }

  override put(slot: number, record: Uint8Array | undefined): void {
    super.put(slot, record);
    this.journal.append(record ? WRITE : DELETE, slot, record ?? new Uint8Array(0));
  }

  override close(): void {
    const { slots, journal } = this;
    journal.close(slots.filter(Boolean).length, () =>
      slots.forEach((record, index) => record && journal.append(WRITE, index + 1, record)),
    );
  }
}

function sameKey(left: KeyLayout | undefined, right: KeyLayout | undefined): boolean {
  return left?.offset === right?.offset && left?.length === right?.length;
}

/** Without a reader, the file starts empty. A program may declare other alternate keys than the file was made with. */
export function openJournal(
  path: string,
  reader: Reader | undefined,
  { file, mode, keys }: OpenRequest,
): IndexedDataset | RelativeDataset | FileStatus {
  const header = reader ? readHeader(path, reader) : { version: VERSION, organization: file.organization, keys };
  if (header.organization !== file.organization || !sameKey(header.keys[0], keys[0])) return '39';
  const journal = new Journal(path, header);
  let dataset: IndexedDataset | RelativeDataset;
  if (file.organization === 'indexed') {
    const records = new IndexedRecords([
      ...keys,
      ...header.keys.filter((stored) => !keys.some((key) => sameKey(key, stored))),
    ]);
    if (reader) records.reserve(statSync(path).size);
    const apply: Applier = (kind, _, bytes, start, length) => {
      if (kind === DELETE) return records.remove(bytes.subarray(start, start + length)) === '00';
      return succeeded(kind === WRITE ? records.insert(bytes, start, length) : records.replace(bytes, start, length));
    };
    if (reader && !journal.replay(reader, apply)) return '39';
    dataset = new DiskIndexed(records, journal);
  } else {
    const slots: (Uint8Array | undefined)[] = [];
    const apply: Applier = (kind, slot, bytes, start, length) => {
      slots[slot - 1] = kind === DELETE ? undefined : copyOf(bytes, start, length);
      return slot > 0 && slot <= HIGHEST_SLOT;
    };
    if (reader && !journal.replay(reader, apply)) return '39';
    dataset = new DiskRelative(slots, journal);
  }
  if (mode !== 'input') journal.resume(reader?.position ?? 0);
  return dataset;
}
