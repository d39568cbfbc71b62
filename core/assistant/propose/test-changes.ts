// Finds which tests a deliberate change alters, and gives their suites with the new results as expected values.
import { parseDocument } from 'yaml';
import type { Codebase } from '../../mainframe/codebase.ts';
import { bindTest } from '../../testing/bind.ts';
import type { SuiteFile } from '../../testing/format/suite-file.ts';
import { createHarness } from '../../testing/harness.ts';
import { pinTest } from '../../testing/pin.ts';
import { runTest } from '../../testing/run-test.ts';
import type { Difference } from '../../testing/scenario.ts';
import type { Localized } from '../../text/localized.ts';

export interface TestChange {
  readonly path: string;
  readonly line: number;
  readonly name: string;
  readonly differences: readonly Difference[];
  /** An abend that is new, or why the test no longer fits the program. Such a test is not rewritten. */
  readonly problem?: Localized;
}

export interface TestChanges {
  /** Tests that pass today, and so say something about the change. */
  readonly checked: number;
  readonly changes: readonly TestChange[];
  readonly suites: readonly { readonly path: string; readonly text: string }[];
}

export function testChanges(
  before: Codebase,
  after: Codebase,
  suites: readonly (SuiteFile & { text: string })[],
): TestChanges {
  const changes: TestChange[] = [];
  const rewritten: { path: string; text: string }[] = [];
  let checked = 0;
  for (const { path, suite, lines, text } of suites) {
    const [oldProgram, newProgram] = [before.program(suite.program), after.program(suite.program)];
    if (!oldProgram || !newProgram) continue;
    const [oldHarness, newHarness] = [createHarness(before, oldProgram), createHarness(after, newProgram)];
    // Editing the document keeps people's comments, and the other tests as they wrote them.
    const document = parseDocument(text);
    let repinned = false;
    for (const [index, test] of suite.tests.entries()) {
      if (!runTest(oldHarness, test).passed) continue;
      checked++;
      const { passed, differences, problem } = runTest(newHarness, test);
      if (passed) continue;
      changes.push({ path, line: lines[index], name: test.name, differences, problem: problem?.message });
      if (problem) continue;
      document.setIn(['tests', index, 'expect'], pinTest(newHarness, bindTest(newHarness, test), test.name).expect);
      repinned = true;
    }
    if (repinned) rewritten.push({ path, text: document.toString({ lineWidth: 0, flowCollectionPadding: true }) });
  }
  return { checked, changes, suites: rewritten };
}
