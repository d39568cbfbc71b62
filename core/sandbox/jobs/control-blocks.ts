// The z/OS control blocks that batch programs walk to learn their job, step and DD names: PSA, TCB and TIOT.
import type { Storage } from '../../runtime/index.ts';
import { charsetOf } from '../../text/charset.ts';
import type { CharsetName } from '../../text/source-file.ts';

export interface JobIdentity {
  readonly name?: string;
  readonly step?: string;
  readonly dds?: readonly { readonly name: string; readonly dummy?: boolean }[];
}

const TCB = 0x1000;
const TIOT = 0x2000;
const UCB = 0x0f00;

/** PSATNEW and PSATOLD, which both point at the running task. */
const PSA_TCB_POINTERS = [0x218, 0x21c];
const TCB_TIOT_POINTER = 0x0c;
const TIOT_HEADER = 24;
const TIOT_ENTRY = 20;

/** Room after the last entry, whose first word of zeros ends the table. */
const TAIL = 64;

export function controlBlocks(
  job: JobIdentity | undefined,
  ddNames: readonly string[],
  charset: CharsetName,
): Uint8Array {
  const dds = job?.dds ?? ddNames.map((name) => ({ name, dummy: false }));
  const bytes = new Uint8Array(TIOT + TIOT_HEADER + dds.length * TIOT_ENTRY + TAIL);
  const view = new DataView(bytes.buffer);
  const putName = (name: string, offset: number): void =>
    bytes.set(charsetOf(charset).encode(name.padEnd(8)).subarray(0, 8), offset);
  for (const offset of PSA_TCB_POINTERS) view.setUint32(offset, TCB);
  view.setUint32(TCB + TCB_TIOT_POINTER, TIOT);
  [job?.name ?? 'TESTJOB', job?.step ?? 'STEP1', ''].forEach((name, position) => putName(name, TIOT + 8 * position));
  dds.forEach(({ name, dummy }, position) => {
    const entry = TIOT + TIOT_HEADER + position * TIOT_ENTRY;
    bytes[entry] = TIOT_ENTRY;
    putName(name, entry + 4);
    // A DUMMY or SYSOUT data set has no device, and so no UCB address in the entry's last three bytes.
    if (!dummy) view.setUint32(entry + 16, UCB);
  });
  return bytes;
}

export function foreignStorageOf(build: () => Uint8Array): (address: number) => Storage | undefined {
  let bytes: Uint8Array | undefined;
  return (address) => {
    bytes ??= build();
    return address < bytes.length ? { bytes, offset: address } : undefined;
  };
}
