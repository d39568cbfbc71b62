// Takes out of a draft whatever does not matter to the purpose for which it was kept.
import { recordsOf, withFaults, withParameter, withRecords, withReplies, type Draft } from './drafts.ts';
import type { Lab } from './lab.ts';

type Reduction = (draft: Draft) => Draft | undefined;

/** Applies as many of the changes as it can while `holds`, trying many at once before few. */
export function applyMost(draft: Draft, changes: readonly Reduction[], holds: (draft: Draft) => boolean): Draft {
  if (changes.length === 0) return draft;
  const changed = changes.reduce((current, change) => change(current) ?? current, draft);
  if (changed === draft || holds(changed)) return changed;
  if (changes.length === 1) return draft;
  const half = changes.length >> 1;
  return applyMost(applyMost(draft, changes.slice(0, half), holds), changes.slice(half), holds);
}

/** Last first, so that removing one does not move the others. */
function removals<T>(
  list: readonly T[],
  read: (draft: Draft) => readonly T[],
  write: (draft: Draft, list: T[]) => Draft,
): Reduction[] {
  return list.map((_, index) => (draft: Draft) => write(draft, read(draft).toSpliced(index, 1))).reverse();
}

function structuralReductions(draft: Draft): Reduction[] {
  const faults = [...(draft.faults ?? [])].flatMap(([name, list]) =>
    removals(
      list,
      (current) => current.faults?.get(name) ?? [],
      (current, rest) => withFaults(current, name, rest),
    ),
  );
  const records = [...(draft.files ?? [])].flatMap(([name, list]) =>
    removals(
      list,
      (current) => recordsOf(current, name),
      (current, rest) => withRecords(current, name, rest),
    ),
  );
  const replies = [...(draft.replies ?? [])].flatMap(([key, list]) =>
    removals(
      list,
      (current) => current.replies?.get(key) ?? [],
      (current, rest) => withReplies(current, key, rest),
    ),
  );
  const options = (['clock', 'aid', 'switches', 'job', 'accept', 'fields'] as const)
    .filter((option) => draft[option] !== undefined)
    .map((option) => (current: Draft) => ({ ...current, [option]: undefined }));
  const parameters = (draft.parameters ?? []).flatMap((bytes, position) =>
    bytes ? [(current: Draft) => withParameter(current, position, undefined)] : [],
  );
  return [...faults, ...options, ...parameters, ...records, ...replies];
}

/** `holds` is asked at most `mostChecks` times, and only while there is time. */
export function shrink(lab: Lab, draft: Draft, holds: (draft: Draft) => boolean, mostChecks: number): Draft {
  let checks = 0;
  const check = (candidate: Draft): boolean => checks++ < mostChecks && !lab.outOfTime && holds(candidate);
  const smaller = applyMost(draft, structuralReductions(draft), check);
  if (lab.outOfTime) return smaller;
  const trace = lab.trace(smaller);
  const used = new Set([...trace.touched.values()].flatMap((origins) => [...origins].map(({ slot }) => slot)));
  const fields = trace.inputs.flatMap((input) =>
    input.slots.filter((slot) => input.isSet(slot)).map((slot) => ({ input, slot })),
  );
  const unsetting = (wanted: boolean): Reduction[] =>
    fields
      .filter(({ slot }) => used.has(slot) === wanted)
      .map(
        ({ input, slot }) =>
          (current) =>
            input.unset(current, slot),
      );
  return applyMost(applyMost(smaller, unsetting(false), check), unsetting(true), check);
}
