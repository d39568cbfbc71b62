// Entry-sequenced and relative datasets, seen as keyed ones whose key is the RBA or RRN put in front of each record.
import { IndexedRecords } from '../../runtime/index.ts';
import type { CatalogEntry } from '../catalog/format.ts';

/** A fullword, whose bytes order as the number does. */
export const ADDRESS_BYTES = 4;

export function addressBytes(address: number): Uint8Array {
  const bytes = Buffer.alloc(ADDRESS_BYTES);
  bytes.writeUInt32BE(address);
  return bytes;
}

export function addressOf(record: Uint8Array): number {
  return Buffer.from(record.subarray(0, ADDRESS_BYTES)).readUInt32BE();
}

/** An RBA here is the total length of the records before, since there are no control intervals. */
export function withAddresses({ kind }: CatalogEntry, records: readonly Uint8Array[]): IndexedRecords {
  const addressed = new IndexedRecords([{ offset: 0, length: ADDRESS_BYTES, duplicates: false }]);
  let offset = 0;
  records.forEach((record, position) => {
    if (record.length > 0)
      addressed.insert(Buffer.concat([addressBytes(kind === 'relative' ? position + 1 : offset), record]));
    offset += record.length;
  });
  return addressed;
}

export function withoutAddresses({ kind }: CatalogEntry, addressed: IndexedRecords): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (const record of addressed.records()) {
    while (kind === 'relative' && records.length < addressOf(record) - 1) records.push(new Uint8Array(0));
    records.push(record.subarray(ADDRESS_BYTES));
  }
  return records;
}

/** Where the next record of an entry-sequenced dataset goes. */
export function nextAddress(addressed: IndexedRecords): number {
  const last = addressed.seek(0, '<=', addressBytes(0xffff_ffff))?.record;
  return last ? addressOf(last) + last.length - ADDRESS_BYTES : 0;
}
