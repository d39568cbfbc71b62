// `himotoku/vitest`: runs COBOL suites as Vitest tests, in the user's own CI.
import { failureLines } from '../testing/outputs/failure-text.ts';
import type { Language } from '../text/localized.ts';
import { FolderFiles } from '../workbench/folder-files.ts';
import { requireFolder } from '../workbench/folder-location.ts';
import { openSession } from '../workbench/session.ts';
import { runAll } from '../workbench/testing/operations.ts';

/** The part of Vitest that is used. It is handed in, so that the user's own copy registers the tests. */
export interface TestFramework {
  describe(name: string, body: () => void): unknown;
  test(name: string, body: () => void): unknown;
}

export interface CobolSuites {
  /** The folder of source. */
  readonly source: string;
  /** The folder of suites. */
  readonly tests: string;
  readonly stateDirectory?: string;
  readonly language?: Language;
}

/** Runs every suite, and registers one test with the result of each. Await it at the top of a test file. */
export async function describeCobol({ describe, test }: TestFramework, options: CobolSuites): Promise<void> {
  const session = await openSession(options.source, options);
  try {
    const { context } = session;
    const reports = await runAll(context, { files: new FolderFiles(requireFolder(options.tests)), folder: '' }, {});
    for (const { path, tests } of reports.flatMap(({ suites }) => suites)) {
      describe(path, () => {
        for (const result of tests) {
          test(result.name, () => {
            if (!result.passed)
              throw new Error([`${path}:${result.line}`, ...failureLines(result, context.language)].join('\n'));
          });
        }
      });
    }
  } finally {
    session.close();
  }
}
