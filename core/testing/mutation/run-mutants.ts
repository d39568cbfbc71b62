// Runs a program's passing tests against each of its mutants.
import type { TestCase } from '../format/schema.ts';
import type { Harness, Run } from '../harness.ts';
import { bindTest } from '../bind.ts';
import { looksTheSame } from '../compare.ts';
import type { MutationReport } from '../report.ts';
import { checkExpected } from '../run-test.ts';
import { describeMutant, mutantsOf, type Mutant } from './mutants.ts';
import { createSwitchboard, stepsAllowed, switchesFor } from './switchboard.ts';

export interface PassedTest {
  readonly test: TestCase;
  readonly run: Run;
}

/** A test that expects a loop is left out, since it would pass or fail by where the step limit fell. */
export function runMutants(
  harness: Harness,
  passed: readonly PassedTest[],
  onProgress?: (done: number, total: number) => void,
): MutationReport {
  const tests = passed
    .filter(({ test }) => !test.expect.loops)
    .map((each) => ({ ...each, scenario: bindTest(harness, each.test) }));
  const reaches = ({ run }: PassedTest, { statement }: Mutant): boolean => run.statements[statement.id] > 0;
  const mutants = mutantsOf(harness.program).filter((mutant) => passed.some((test) => reaches(test, mutant)));
  const unit = createSwitchboard(harness, mutants);
  const survivors = mutants.filter((mutant, done) => {
    onProgress?.(done, mutants.length);
    const killer = tests.findIndex((each) => {
      if (!reaches(each, mutant)) return false;
      const { test, run, scenario } = each;
      const keepStorage = test.expect.fields !== undefined;
      const steps = stepsAllowed(run.outcome.steps);
      const { observation } = harness.run(scenario, { unit, extraSwitches: switchesFor(mutant), steps, keepStorage });
      return (
        !looksTheSame(run.observation, observation) &&
        checkExpected(harness, test.expect, scenario, observation).length > 0
      );
    });
    // Neighbouring mutants tend to fall to the same test.
    if (killer > 0) tests.unshift(...tests.splice(killer, 1));
    return killer < 0;
  });
  return {
    mutants: mutants.length,
    killed: mutants.length - survivors.length,
    survivors: survivors.map((mutant) => describeMutant(harness.program, mutant)),
  };
}
