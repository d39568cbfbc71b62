// Chooses, from all that the search kept, a few small inputs that together reach everything.
import type { Mutant } from '../mutation/mutants.ts';
import type { Draft } from './drafts.ts';
import type { Lab } from './lab.ts';
import { endingKey, entryOf, RANK, rankOf, type Entry } from './search.ts';
import type { Copy } from './shadow.ts';
import { shrink } from './shrink.ts';

/** An input that will become a test, and what the suite counts on it for. */
export interface Case {
  readonly entry: Entry;
  readonly purpose: 'coverage' | 'boundary' | 'finding';
  readonly branches: readonly number[];
  readonly statements: readonly number[];
  readonly kills: readonly Mutant[];
  /** Whether some field holds what its PICTURE does not allow. */
  readonly malformed?: boolean;
}

/** What the cases chosen so far reach. */
export interface Reached {
  readonly branches: Uint8Array;
  readonly statements: Uint8Array;
}

const CHECKS_PER_SHRINK = 600;
const MOST_FINDINGS = 12;

function newIn(hits: Uint32Array, reached: Uint8Array): number[] {
  const ids: number[] = [];
  for (let id = 0; id < hits.length; id++) {
    if (hits[id] > 0 && reached[id] === 0) ids.push(id);
  }
  return ids;
}

function shrunk(lab: Lab, entry: Entry, holds: (candidate: Entry) => boolean): Entry {
  const run = (draft: Draft): Entry => entryOf(draft, lab.run(draft));
  return run(shrink(lab, entry.draft, (draft) => holds(run(draft)), CHECKS_PER_SHRINK));
}

/** Greedy, and the cleanest runs first. `reached` is brought up to date. */
export function selectCases(lab: Lab, entries: readonly Entry[], reached: Reached): Case[] {
  const cases: Case[] = [];
  for (let rank: number = RANK.clean; rank < RANK.blocked; rank++) {
    let pool = entries.filter((entry) => rankOf(entry) === rank);
    for (;;) {
      const gains = pool
        .map((entry) => ({
          entry,
          branches: newIn(entry.branches, reached.branches),
          statements: newIn(entry.statements, reached.statements),
        }))
        .filter(({ branches, statements }) => branches.length + statements.length > 0);
      if (gains.length === 0) break;
      pool = gains.map(({ entry }) => entry);
      const best = gains.reduce((one, other) =>
        (other.branches.length - one.branches.length || one.entry.steps - other.entry.steps) > 0 ? other : one,
      );
      const { branches, statements } = best;
      const entry = shrunk(
        lab,
        best.entry,
        (candidate) =>
          rankOf(candidate) <= rank &&
          branches.every((id) => candidate.branches[id] > 0) &&
          statements.every((id) => candidate.statements[id] > 0),
      );
      const own = {
        branches: newIn(entry.branches, reached.branches),
        statements: newIn(entry.statements, reached.statements),
      };
      for (const id of own.branches) reached.branches[id] = 1;
      for (const id of own.statements) reached.statements[id] = 1;
      pool = pool.filter((each) => each !== best.entry);
      const malformed = crashesOnMalformedInput(lab, entry);
      cases.push({
        entry,
        purpose: isFinding(entry) && !malformed ? 'finding' : 'coverage',
        ...own,
        kills: [],
        malformed,
      });
    }
  }
  return cases;
}

/** A blank record has spaces under a REDEFINES that holds numbers, and a crash on those is no fault of the program. */
function crashesOnMalformedInput(lab: Lab, entry: Entry): boolean {
  if (rankOf(entry) !== RANK.crash) return false;
  const isDeclaredNumeric = ({ input, offset, length }: Copy): boolean =>
    input.layout?.declaresNumber(offset, length) ?? false;
  return lab
    .trace(entry.draft, 'comparisons')
    .suspects.some(({ invalid, copies }) => invalid && copies.some(isDeclaredNumeric));
}

/** A crash or a loop that the program did not ask for, and that no double brought on by never running dry. */
function isFinding(entry: Entry): boolean {
  return (rankOf(entry) === RANK.crash || rankOf(entry) === RANK.loop) && !entry.starved;
}

/** One case for each place where the program can crash, beyond those already chosen. */
export function selectFindings(lab: Lab, entries: readonly Entry[], chosen: readonly Case[]): Case[] {
  const known = new Set(chosen.map(({ entry }) => endingKey(entry)));
  const crashes = entries.filter(
    (entry) => isFinding(entry) && !known.has(endingKey(entry)) && known.add(endingKey(entry)),
  );
  const findings = crashes.slice(0, 2 * MOST_FINDINGS).flatMap((found): Case[] => {
    if (crashesOnMalformedInput(lab, found)) return [];
    const entry = shrunk(lab, found, (candidate) => endingKey(candidate) === endingKey(found));
    return crashesOnMalformedInput(lab, entry)
      ? []
      : [{ entry, purpose: 'finding', branches: [], statements: [], kills: [] }];
  });
  return findings.slice(0, MOST_FINDINGS);
}
