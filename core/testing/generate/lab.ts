// What every stage of generation shares: the program, the random source, and a count of runs against the budget.
import type { Hooks, RunUnit } from '../../runtime/index.ts';
import type { Harness, Run, RunOptions } from '../harness.ts';
import type { Draft } from './drafts.ts';
import { ConditionFeatures } from './features.ts';
import { applyEdits } from './inputs.ts';
import { Random } from './random.ts';
import { Samples } from './samples.ts';
import { Solver, withLinked, type Proposal } from './solve.ts';
import { Structure } from './structure.ts';
import { traceDraft, Tracer, type Trace, type TraceDepth } from './trace.ts';

/** Short of the limits of a real test, since most long runs here are endless ones. */
const FIRST_STEP_LIMIT = 300_000;
const LEAST_STEP_LIMIT = 5000;
const MOST_REQUESTS = 400;

export class Lab {
  readonly harness: Harness;
  readonly programs: readonly string[];
  readonly features: ConditionFeatures;
  readonly structure: Structure;
  readonly random: Random;
  readonly samples: Samples;
  readonly solver: Solver;
  runs = 0;
  /** When the current stage must stop, by `performance.now()`. */
  deadline = Infinity;
  private longestRun: number | undefined;
  private readonly onTick: () => void;

  /** `onTick` is called every few hundred runs, and may throw to cancel. */
  constructor(harness: Harness, seed: number, programs: readonly string[], onTick: () => void) {
    this.harness = harness;
    this.programs = programs;
    this.onTick = onTick;
    this.features = new ConditionFeatures(harness.program);
    this.random = new Random(seed);
    this.samples = new Samples(harness.program, harness.charset, this.random);
    this.solver = new Solver(this.samples, this.random);
    this.structure = new Structure(harness, this.samples, programs);
  }

  get outOfTime(): boolean {
    return performance.now() > this.deadline;
  }

  run(draft: Draft, hooks?: Hooks): Run {
    const run = this.harness.run(draft, { ...this.nextLimits(), hooks });
    if (run.observation.ending.kind === 'normal') this.longestRun = Math.max(this.longestRun ?? 0, run.outcome.steps);
    return run;
  }

  runMutant(draft: Draft, unit: RunUnit, extraSwitches: readonly number[], steps: number): Run {
    return this.harness.run(draft, { ...this.nextLimits(), unit, extraSwitches, steps });
  }

  trace(draft: Draft, depth: TraceDepth = 'everything'): Trace {
    return traceDraft(new Tracer(this.harness, draft, this.features, depth), this.nextLimits());
  }

  /** Each proposal as it is, and again with the fields linked to it kept equal. */
  draftsOf(trace: Trace, proposals: readonly Proposal[], anyBytes = false): Draft[] {
    return proposals
      .flatMap((proposal) => [proposal, withLinked(trace, proposal)])
      .flatMap((edits) => (edits && applyEdits(trace.draft, edits, this.harness.charset, anyBytes)) ?? []);
  }

  private nextLimits(): RunOptions {
    if (++this.runs % 256 === 0) this.onTick();
    const steps = this.longestRun === undefined ? FIRST_STEP_LIMIT : Math.max(LEAST_STEP_LIMIT, 4 * this.longestRun);
    return { bySite: true, steps, mostRequests: MOST_REQUESTS };
  }
}
