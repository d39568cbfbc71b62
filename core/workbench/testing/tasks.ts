// The work on one program, in a form that any thread can do.
import type { Codebase } from '../../mainframe/codebase.ts';
import { parseSuite, type SuiteFile } from '../../testing/format/suite-file.ts';
import { generateSuite } from '../../testing/generate/suite.ts';
import type { ProgramReport, TestReport } from '../../testing/report.ts';
import { harnessFor, runSuites } from '../../testing/run-suites.ts';
import { InputError } from '../../text/diagnostic.ts';
import type { Language, Localized } from '../../text/localized.ts';
import type { GeneratedProgram, GenerateParams } from '../api/testing.ts';
import { formatGenerated } from './suites.ts';

export interface GenerateTask extends Omit<GenerateParams, 'programs'> {
  readonly kind: 'generate';
  readonly program: string;
  readonly language: Language;
}

export interface RunTask {
  readonly kind: 'run';
  readonly files: readonly SuiteFile[];
  readonly only: number | undefined;
  readonly mutate: boolean;
}

export type Task = GenerateTask | RunTask;

export type ResultOfTask<T extends Task> = T extends GenerateTask
  ? GeneratedProgram & { readonly text?: string }
  : ProgramReport;

export type Notice =
  | { readonly kind: 'progress'; readonly message: Localized }
  | { readonly kind: 'test'; readonly path: string; readonly test: TestReport };

function generate(
  codebase: Codebase,
  task: GenerateTask,
  notify: (notice: Notice) => void,
): ResultOfTask<GenerateTask> {
  const { program: name, seed = 1 } = task;
  const started = performance.now();
  try {
    const onProgress = (left: number): void =>
      notify({
        kind: 'progress',
        message: { en: `${name}: ${left} branches to go`, ja: `${name}: 未到達の分岐 ${left} 件` },
      });
    const { suite, findings, obstacles } = generateSuite(harnessFor(codebase, name), { ...task, seed, onProgress });
    const text = formatGenerated(suite);
    // The figures come from the file as it will be read, and not from the search.
    const report = runSuites(codebase, [parseSuite('', new TextEncoder().encode(text))]);
    return {
      name: suite.program,
      text: suite.tests.length > 0 ? text : undefined,
      report,
      findings: findings.flatMap(({ test, ending }) =>
        ending.kind === 'normal'
          ? []
          : [{ test, code: ending.code, message: ending.message, location: ending.location }],
      ),
      problems: obstacles.flatMap((ending) =>
        ending.kind === 'normal' ? [] : [{ message: ending.message, location: ending.location }],
      ),
      runs: suite.generated?.runs ?? 0,
      seconds: (performance.now() - started) / 1000,
    };
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'cancelled') throw error;
    return {
      name,
      findings: [],
      problems: [{ message: error.localized, location: error.location }],
      runs: 0,
      seconds: 0,
    };
  }
}

function run(codebase: Codebase, { files, only, mutate }: RunTask, notify: (notice: Notice) => void): ProgramReport {
  const { program } = files[0].suite;
  return runSuites(codebase, files, {
    only,
    mutate,
    onTest: (path, test) => notify({ kind: 'test', path, test }),
    onMutant(done, total) {
      const message = { en: `${program}: mutant ${done} of ${total}`, ja: `${program}: ミュータント ${done}/${total}` };
      if (done % 20 === 0) notify({ kind: 'progress', message });
    },
  });
}

export function performTask<T extends Task>(
  codebase: Codebase,
  task: T,
  notify: (notice: Notice) => void,
): ResultOfTask<T> {
  return (task.kind === 'generate' ? generate(codebase, task, notify) : run(codebase, task, notify)) as ResultOfTask<T>;
}
