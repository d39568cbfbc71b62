// The records that a run found in its files: only those that it looked at, as they were before it changed them.
import type { Dataset, FilePort, IndexedDataset, KeyLayout, KeyPosition } from '../../runtime/index.ts';
import type { Fault } from '../../testing/scenario.ts';

/** By key, slot or sequence number. Undefined marks a record that the run itself made. */
type Seen = Map<string | number, Uint8Array | undefined>;

export class RecordedFiles {
  readonly faults = new Map<string, Fault[]>();
  count = 0;
  private readonly most: number;
  private readonly files = new Map<string, { readonly seen: Seen; readonly relative: boolean }>();
  private readonly opens = new Map<string, number>();

  /** Past `most` records it only counts. */
  constructor(most: number) {
    this.most = most;
  }

  watch(port: FilePort): FilePort {
    return {
      open: (request) => {
        const name = request.file.assignment.ddName;
        const dataset = port.open(request);
        const nth = (this.opens.get(name) ?? 0) + 1;
        this.opens.set(name, nth);
        if (typeof dataset === 'string') {
          this.faults.set(name, [...(this.faults.get(name) ?? []), { operation: 'open', nth, status: dataset }]);
          return dataset;
        }
        const known = this.files.get(name) ?? { seen: new Map(), relative: dataset.organization === 'relative' };
        this.files.set(name, known);
        return request.mode === 'output' ? dataset : this.watched(dataset, known.seen, request.keys[0]);
      },
    };
  }

  inputs(): Map<string, Uint8Array[]> {
    const entries = [...this.files].map(([name, { seen, relative }]): [string, Uint8Array[]] => {
      if (!relative) return [name, [...seen.values()].filter((record) => record !== undefined)];
      const length = Math.max(0, ...[...seen.keys()].map(Number));
      return [name, Array.from({ length }, (_, slot) => seen.get(slot + 1) ?? new Uint8Array(0))];
    });
    return new Map(entries.filter(([, records]) => records.length > 0));
  }

  private note(seen: Seen, key: string | number, record: Uint8Array | undefined): void {
    if (seen.has(key) || (record && ++this.count > this.most)) return;
    if (this.count <= this.most) seen.set(key, record && Uint8Array.from(record));
  }

  private watched(dataset: Dataset, seen: Seen, prime: KeyLayout): Dataset {
    if (dataset.organization === 'indexed') return this.watchedIndexed(dataset, seen, prime);
    const watching = Object.create(dataset) as Dataset;
    if (dataset.organization === 'relative') {
      const get = (slot: number): Uint8Array | undefined => {
        this.note(seen, slot, dataset.get(slot));
        return dataset.get(slot);
      };
      return Object.assign(watching, { get });
    }
    let number = 0;
    const read = (into: Uint8Array, offset: number, capacity: number): number => {
      const length = dataset.read(into, offset, capacity);
      if (length >= 0) this.note(seen, number++, into.subarray(offset, offset + Math.min(length, capacity)));
      return length;
    };
    return Object.assign(watching, { read });
  }

  private watchedIndexed(dataset: IndexedDataset, seen: Seen, { offset, length }: KeyLayout): IndexedDataset {
    const keyOf = (record: Uint8Array): Uint8Array => record.subarray(offset, offset + length);
    const found = (position: KeyPosition | undefined): KeyPosition | undefined => {
      if (position) this.note(seen, keyOf(position.record).join(), position.record);
      return position;
    };
    const before = (key: Uint8Array): void => this.note(seen, key.join(), dataset.seek(0, '=', key)?.record);
    const noting =
      (change: (bytes: Uint8Array) => string, keyIn: (bytes: Uint8Array) => Uint8Array) =>
      (bytes: Uint8Array): string => {
        before(keyIn(bytes));
        return change(bytes);
      };
    return {
      ...dataset,
      seek: (key, relation, value) => found(dataset.seek(key, relation, value)),
      step: (key, from, direction) => found(dataset.step(key, from, direction)),
      insert: noting(dataset.insert, keyOf),
      replace: noting(dataset.replace, keyOf),
      remove: noting(dataset.remove, (key) => key),
    };
  }
}
