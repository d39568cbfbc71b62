// Debugging sessions over a test, or over a bare run of a program.
import * as z from 'zod';
import { Debugger } from '../../testing/debug/debugger.ts';
import { pureCallees } from '../../testing/generate/seeds.ts';
import type { RunOptions } from '../../testing/harness.ts';
import { harnessFor, reportOf } from '../../testing/run-suites.ts';
import { runTest } from '../../testing/run-test.ts';
import type { DebuggerApi } from '../api/debugger.ts';
import type { Handlers } from '../handler.ts';
import { readSuite, testAt } from '../testing/suites.ts';
import { debugInput, debugSetup } from './schemas.ts';

function watchedBy(session: Debugger): RunOptions {
  return { hooks: session.hooks, onDisplay: (text) => session.display(text) };
}

export const handlers: Handlers<DebuggerApi> = {
  'debugger.test': {
    lane: 'job',
    params: z.object({ path: z.string(), index: z.int().min(0), setup: debugSetup }),
    input: debugInput,
    run({ path, index, setup }, context) {
      const file = readSuite(context.files, path);
      const harness = harnessFor(context.codebase, file.suite.program, file.suite);
      const session = new Debugger(context, setup, harness.charset);
      const result = runTest(harness, testAt(file, index), watchedBy(session));
      context.checkCancelled();
      context.emit({ kind: 'verdict', test: reportOf(file, index, result) });
      if (result.run) session.finish(result.run.outcome);
      return { passed: result.passed };
    },
  },
  'debugger.program': {
    lane: 'job',
    params: z.object({ program: z.string(), setup: debugSetup }),
    input: debugInput,
    run({ program, setup }, context) {
      const harness = harnessFor(context.codebase, program);
      const session = new Debugger(context, setup, harness.charset);
      const { commarea } = harness.layouts;
      const parameters = harness.program.parameters.map((_, position) =>
        position === commarea ? harness.layouts.ofParameter(position).blank : undefined,
      );
      const { outcome } = harness.run(
        { programs: pureCallees(harness), parameters },
        { ...watchedBy(session), bySite: true },
      );
      context.checkCancelled();
      session.finish(outcome);
      return { returnCode: outcome.returnCode };
    },
  },
};
