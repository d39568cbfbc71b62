// Inputs that carry a change's effect further than the input that first reached it: longer ones, and mixed ones.
import type { DataItem, Program } from '../../cobol/model/index.ts';
import { forEachItem } from '../../cobol/walk.ts';
import type { Random } from '../../testing/generate/random.ts';
import type { Scenario } from '../../testing/scenario.ts';

/** Enough for the lines of two printed pages, and for a two-digit counter to overflow. */
const REPEATS = 130;

/** The same input with each record of its sequential files many times over, which keeps them in order. */
export function lengthened(program: Program, scenario: Scenario): Scenario | undefined {
  const sequential = new Set(
    program.files
      .filter(({ organization }) => organization.endsWith('sequential'))
      .map(({ assignment }) => assignment.ddName),
  );
  const files = [...(scenario.files ?? [])];
  if (!files.some(([name, records]) => sequential.has(name) && records.length > 0)) return undefined;
  const repeated = (records: readonly Uint8Array[]): Uint8Array[] =>
    records.flatMap((record) => Array<Uint8Array>(Math.ceil(REPEATS / records.length)).fill(record));
  return {
    ...scenario,
    files: new Map(files.map(([name, records]) => [name, sequential.has(name) ? repeated(records) : records])),
  };
}

function mixedRecord(
  record: DataItem | undefined,
  own: Uint8Array | undefined,
  other: Uint8Array | undefined,
  random: Random,
): Uint8Array | undefined {
  if (!record || !own || own.length !== other?.length) return own ?? other;
  const bytes = Uint8Array.from(own);
  forEachItem(record, ({ children, offset, size }) => {
    if (children.length === 0 && offset < bytes.length && random.below(2) === 0)
      bytes.set(other.subarray(offset, offset + size), offset);
  });
  return bytes;
}

/**
 * One input may reach a change and another may print what it computes. This takes each file, reply, and field of a
 * parameter from one or the other.
 */
export function mixed(program: Program, one: Scenario, other: Scenario, random: Random): Scenario {
  const either = <Value>(own: Value, theirs: Value): Value => (random.below(2) === 0 ? own : theirs);
  const byName = <Value>(
    own: ReadonlyMap<string, Value> = new Map(),
    theirs: ReadonlyMap<string, Value> = new Map(),
  ): Map<string, Value> =>
    new Map([...theirs, ...[...own].filter(([name]) => !theirs.has(name) || either(true, false))]);
  return {
    ...one,
    accept: either(one.accept, other.accept),
    clock: either(one.clock, other.clock),
    faults: either(one.faults, undefined),
    files: byName(one.files, other.files),
    replies: byName(one.replies, other.replies),
    parameters: one.parameters?.map((own, position) =>
      mixedRecord(program.parameters.at(position)?.item, own, other.parameters?.[position], random),
    ),
  };
}
