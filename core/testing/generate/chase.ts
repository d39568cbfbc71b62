// Clears a flag that a row of checks sets, by satisfying the check that set it, then the next, and so on.
// Coverage alone is no guide there: each check has been passed before, only never all of them in one run.
import type { Draft } from './drafts.ts';
import { opposite } from './features.ts';
import type { Lab } from './lab.ts';
import type { Trace, TracedFlag } from './trace.ts';

const MOST_STEPS = 400;
const SUSPECTS = { before: 3, after: 6 } as const;
const TRACES_PER_STEP = 10;

/** Runs without tracing, which is far cheaper, to see whether a comparison now goes the other way. */
function shows(lab: Lab, draft: Draft, goal: number): boolean {
  let shown = false;
  lab.run(draft, {
    paragraph: lab.features.onParagraph,
    comparison({ program, statement, condition, result }) {
      shown ||= lab.features.featureOf(program, statement.paragraph, condition, result) === goal;
    },
  });
  return shown;
}

/** An input under which the flag is set later than now, or not at all. */
function stepPast(lab: Lab, trace: Trace, { feature, setAt }: TracedFlag): Trace | undefined {
  const before = trace.comparisons.filter(({ time }) => time < setAt).slice(-SUSPECTS.before);
  const after = trace.comparisons.filter(({ time }) => time > setAt).slice(0, SUSPECTS.after);
  let traces = 0;
  for (const suspect of [...before.reverse(), ...after]) {
    const proposals = [...lab.solver.solve(suspect), ...lab.solver.vary(suspect.left, 6)];
    let best: Trace | undefined;
    let latest = setAt;
    let flips = 0;
    for (const draft of lab.draftsOf(trace, proposals)) {
      if (traces >= TRACES_PER_STEP || lab.outOfTime || (best && flips >= 2)) return best;
      if (!shows(lab, draft, opposite(suspect.feature))) continue;
      const next = lab.trace(draft, 'comparisons');
      const flag = next.flags.get(feature);
      traces++;
      flips++;
      if (!flag && shows(lab, draft, opposite(feature))) return next;
      if (flag && flag.setAt > latest) [best, latest] = [next, flag.setAt];
    }
    if (best) return best;
  }
  return undefined;
}

/** Yields each input on the way, and returns the last. */
export function* chase(
  lab: Lab,
  start: Trace,
  { feature }: TracedFlag,
): Generator<Draft, { trace: Trace; steps: number }> {
  let trace = start;
  for (let steps = 0; ; steps++) {
    const flag = trace.flags.get(feature);
    const next = flag && steps < MOST_STEPS ? stepPast(lab, trace, flag) : undefined;
    if (!next) return { trace, steps };
    trace = next;
    yield trace.draft;
  }
}
