// ADDRESS OF, ALLOCATE and FREE.
import type { DataItem } from '../../cobol/model/index.ts';
import { badAddress } from '../fault.ts';
import type { LoadedProgram } from './loaded-program.ts';
import { initializeArea } from './storage-plan.ts';

/** A reference to a record that has no address reaches address 0, which is an abend unless a port models it. */
export function unbound({ unit, module }: LoadedProgram, item: DataItem): Uint8Array {
  const storage = unit.memory.resolve(0) ?? badAddress(item.name);
  module.bind(item.area, storage);
  return storage.bytes;
}

export function addressOf({ unit }: LoadedProgram, bytes: Uint8Array | undefined, offset: number): number {
  return bytes ? unit.memory.addressOf({ bytes, offset }) : 0;
}

export function setAddress(frame: LoadedProgram, record: DataItem, address: number): void {
  frame.bind(record, address === 0 ? undefined : frame.unit.memory.resolve(address));
}

export function allocate(
  frame: LoadedProgram,
  size: number,
  record: DataItem | undefined,
  initialized: boolean,
): number {
  if (size <= 0) return 0;
  const { memory, characters } = frame.unit;
  const address = memory.allocate(size);
  const storage = memory.resolve(address);
  if (record && storage) {
    frame.bind(record, storage);
    if (initialized) initializeArea(record.area, frame.program, storage.bytes, 0, characters);
  }
  return address;
}
