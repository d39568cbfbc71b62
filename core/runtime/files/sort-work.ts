// The records of a SORT or MERGE in progress, held in memory under the memory limit.
import type { CobolFile } from '../../cobol/model/index.ts';
import type { Storage } from '../api/ports.ts';
import { Copier } from '../data/words.ts';
import { Fault, UNHANDLED_CONDITION } from '../fault.ts';
import type { Unit } from '../machine/unit.ts';
import type { SortKeys } from './sort-keys.ts';

/** Below this many bytes, the work area grows in large steps. */
const SMALL = 2 ** 20;

export class SortWork {
  readonly bytes: Uint8Array;
  readonly offset: number;
  /** The length of the record last returned. */
  length = 0;
  private readonly unit: Unit;
  private readonly file: CobolFile;
  private keys: SortKeys | undefined;
  /** Each entry is a key, then the record. */
  private entries = new Uint8Array(0);
  private lengths: number[] = [];
  private order: Uint32Array | undefined;
  private next = 0;
  private readonly inward = new Copier();
  private readonly outward = new Copier();

  constructor(unit: Unit, file: CobolFile, area: Storage) {
    this.unit = unit;
    this.file = file;
    this.bytes = area.bytes;
    this.offset = area.offset;
  }

  clear(): void {
    if (!this.keys) return;
    this.unit.charge(-this.entries.length);
    this.entries = new Uint8Array(0);
    this.lengths = [];
    this.keys = this.order = undefined;
  }

  begin(keys: SortKeys): void {
    this.clear();
    this.keys = keys;
  }

  private outOfPlace(verb: string): never {
    const { name } = this.file;
    const message = {
      en: `${verb} of ${name} was reached outside the procedure of a SORT or MERGE that allows it.`,
      ja: `${name} の ${verb} が、SORT または MERGE の対応する手続きの外で実行されました。`,
    };
    throw new Fault('file-error', UNHANDLED_CONDITION, message, name);
  }

  release(length: number): void {
    const { keys, bytes, offset } = this;
    if (!keys || this.order) this.outOfPlace('RELEASE');
    const { maxLength } = this.file;
    const stride = keys.length + maxLength;
    const at = this.lengths.length * stride;
    if (at + stride > this.entries.length) {
      const size = Math.max(16 * stride, at < SMALL ? at * 8 : Math.ceil(at * 1.5));
      this.unit.charge(size - this.entries.length);
      const grown = new Uint8Array(size);
      grown.set(this.entries);
      this.entries = grown;
    }
    keys.encode(bytes, offset, this.entries, at);
    this.inward.copy(bytes, offset, this.entries, at + keys.length, maxLength);
    this.lengths.push(Math.max(0, Math.min(length, maxLength)));
  }

  sort(): void {
    this.order = this.keys?.order(this.entries, this.keys.length + this.file.maxLength, this.lengths.length);
    this.rewind();
  }

  rewind(): void {
    this.next = 0;
  }

  /** RETURN. False at the end. */
  fetch(): boolean {
    const { keys, order } = this;
    if (!keys || !order) this.outOfPlace('RETURN');
    if (this.next >= order.length) return false;
    const entry = order[this.next++];
    this.length = this.lengths[entry];
    this.outward.copy(
      this.entries,
      entry * (keys.length + this.file.maxLength) + keys.length,
      this.bytes,
      this.offset,
      this.length,
    );
    return true;
  }
}
