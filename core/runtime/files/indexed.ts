// The records of an indexed dataset, ordered by each of its keys.
import type { FileStatus, IndexedDataset, KeyLayout, KeyPosition, SeekRelation } from '../api/files.ts';

interface Entry extends KeyPosition {
  record: Uint8Array;
  /** The key's bytes as a string, then for a key with duplicates, a serial number that keeps their order. */
  readonly order: string;
  /** On a prime key's entry, the same record's entries under the alternate keys. */
  readonly alternates: Entry[] | undefined;
}

const BLOCK_SIZE = 256;
/** Sorts after any byte or serial number. */
const BEYOND = '\uffff';
const codes: number[][] = [];

function keyText(bytes: Uint8Array, offset: number, length: number): string {
  const units = (codes[length] ??= new Array<number>(length).fill(0));
  for (let index = 0; index < length; index++) units[index] = bytes[offset + index] | 0;
  return String.fromCharCode.apply(null, units);
}

/** A sorted list in blocks, so that an insertion moves few entries. */
class Order {
  readonly blocks: Entry[][] = [];
  private block = 0;
  private index = 0;

  /** Leaves `block` and `index` at the first entry that is not below `order`. */
  private locate(order: string): void {
    const { blocks } = this;
    let low = 0;
    for (let high = blocks.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (blocks[middle][0].order <= order) low = middle;
      else high = middle - 1;
    }
    const entries = blocks[low] ?? [];
    let index = 0;
    for (let high = entries.length; index < high;) {
      const middle = (index + high) >> 1;
      if (entries[middle].order < order) index = middle + 1;
      else high = middle;
    }
    this.block = low;
    this.index = index;
  }

  atOrAfter(order: string): Entry | undefined {
    if (this.isPastEnd(order)) return undefined;
    this.locate(order);
    return this.blocks[this.block][this.index] ?? this.blocks[this.block + 1][0];
  }

  before(order: string): Entry | undefined {
    this.locate(order);
    return this.index > 0 ? this.blocks[this.block][this.index - 1] : this.blocks[this.block - 1]?.at(-1);
  }

  private isPastEnd(order: string): boolean {
    const last = this.blocks.at(-1);
    return !last || last[last.length - 1].order < order;
  }

  add(entry: Entry): void {
    if (this.isPastEnd(entry.order)) {
      const last = this.blocks.at(-1);
      if (last && last.length < BLOCK_SIZE) last.push(entry);
      else this.blocks.push([entry]);
      return;
    }
    this.locate(entry.order);
    const entries = this.blocks[this.block];
    entries.splice(this.index, 0, entry);
    if (entries.length > BLOCK_SIZE) this.blocks.splice(this.block + 1, 0, entries.splice(BLOCK_SIZE / 2));
  }

  delete(entry: Entry): void {
    this.locate(entry.order);
    const entries = this.blocks[this.block];
    entries.splice(this.index, 1);
    if (entries.length === 0) this.blocks.splice(this.block, 1);
  }
}

export class IndexedRecords implements IndexedDataset {
  readonly organization = 'indexed';
  readonly keys: readonly KeyLayout[];
  private readonly orders: Order[];
  private serial = 0;
  /** Saves a second search when a READ is followed by its REWRITE. */
  private lastFound: Entry | undefined;

  /** Of records that share a unique key, the first is kept. */
  constructor(keys: readonly KeyLayout[], records: Iterable<Uint8Array> = []) {
    this.keys = keys;
    this.orders = keys.map(() => new Order());
    for (const record of records) this.insert(record);
  }

  get size(): number {
    return this.orders[0].blocks.reduce((total, entries) => total + entries.length, 0);
  }

  /** In the order of the prime key. */
  records(): Uint8Array[] {
    return this.orders[0].blocks.flatMap((entries) => entries.map((entry) => entry.record));
  }

  private keyOf(record: Uint8Array, key: number): string {
    return keyText(record, this.keys[key].offset, this.keys[key].length);
  }

  private find(key: number, text: string): Entry | undefined {
    if (key === 0 && this.lastFound?.order === text) return this.lastFound;
    const entry = this.orders[key].atOrAfter(text);
    if (!entry || !(entry.order === text || entry.order.startsWith(text))) return undefined;
    if (key === 0) this.lastFound = entry;
    return entry;
  }

  seek(key: number, relation: SeekRelation, value: Uint8Array): KeyPosition | undefined {
    const text = keyText(value, 0, value.length);
    if (relation === '=') return this.find(key, text);
    const bound = relation === '>' || relation === '<=' ? text + BEYOND : text;
    return relation[0] === '>' ? this.orders[key].atOrAfter(bound) : this.orders[key].before(bound);
  }

  step(key: number, from: KeyPosition, direction: 0 | 1 | -1): KeyPosition | undefined {
    const { order } = from as Entry;
    if (direction < 0) return this.orders[key].before(order);
    return this.orders[key].atOrAfter(direction === 0 ? order : `${order}\0`);
  }

  private addAlternate(record: Uint8Array, key: number): Entry {
    const serial = this.serial++;
    const suffix = this.keys[key].duplicates
      ? String.fromCharCode(serial / 2 ** 30, (serial >> 15) & 0x7fff, serial & 0x7fff)
      : '';
    const entry = { record, order: this.keyOf(record, key) + suffix, alternates: undefined };
    this.orders[key].add(entry);
    return entry;
  }

  /** What these alternate keys of the record would meet. */
  private clash(record: Uint8Array, keys: readonly number[]): FileStatus {
    const taken = keys.filter((key) => this.find(key, this.keyOf(record, key)));
    if (taken.length === 0) return '00';
    return taken.every((key) => this.keys[key].duplicates) ? '02' : '22';
  }

  private alternateKeys(): number[] {
    return [...this.keys.keys()].slice(1);
  }

  insert(record: Uint8Array): FileStatus {
    const order = this.keyOf(record, 0);
    if (this.find(0, order)) return '22';
    if (this.keys.length === 1) {
      this.orders[0].add({ record, order, alternates: undefined });
      return '00';
    }
    const status = this.clash(record, this.alternateKeys());
    if (status === '22') return status;
    this.orders[0].add({
      record,
      order,
      alternates: this.alternateKeys().map((key) => this.addAlternate(record, key)),
    });
    return status;
  }

  replace(record: Uint8Array): FileStatus {
    const prime = this.find(0, this.keyOf(record, 0));
    if (!prime) return '23';
    const { alternates } = prime;
    let status = '00';
    if (alternates) {
      const changed = this.alternateKeys().filter((key) => this.keyOf(record, key) !== this.keyOf(prime.record, key));
      status = this.clash(record, changed);
      if (status === '22') return status;
      for (const key of changed) {
        this.orders[key].delete(alternates[key - 1]);
        alternates[key - 1] = this.addAlternate(record, key);
      }
      for (const entry of alternates) entry.record = record;
    }
    prime.record = record;
    return status;
  }

  remove(primeKey: Uint8Array): FileStatus {
    const prime = this.find(0, keyText(primeKey, 0, primeKey.length));
    if (!prime) return '23';
    this.lastFound = undefined;
    this.orders[0].delete(prime);
    prime.alternates?.forEach((entry, index) => this.orders[index + 1].delete(entry));
    return '00';
  }

  close(): void {
    this.lastFound = undefined;
  }
}
