// Runs the suites of one program, and reports results, coverage and surviving mutants.
import type { Codebase } from '../mainframe/codebase.ts';
import { InputError } from '../text/diagnostic.ts';
import { CoverageCounter, startsAtEntry } from './coverage.ts';
import type { SuiteFile } from './format/suite-file.ts';
import { createHarness, type Harness } from './harness.ts';
import { runMutants, type PassedTest } from './mutation/run-mutants.ts';
import type { ProgramReport, TestReport } from './report.ts';
import { runTest, type TestResult } from './run-test.ts';

export interface RunSuitesOptions {
  readonly mutate?: boolean;
  /** Runs only the test at this position. */
  readonly only?: number;
  readonly onTest?: (path: string, test: TestReport) => void;
  readonly onMutant?: (done: number, total: number) => void;
}

const MOST_DIFFERENCES = 40;

/** Refuses a program with errors, whose behaviour here would not be its behaviour anywhere else. */
export function harnessFor(codebase: Codebase, name: string): Harness {
  const program = codebase.program(name);
  if (!program) {
    throw new InputError('unknown-program', {
      en: `There is no program ${name}.`,
      ja: `プログラム ${name} がありません。`,
    });
  }
  const error = program.compilation.diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return createHarness(codebase, program);
  const message = {
    en: `${name} cannot be tested while it has errors: ${error.message.en}`,
    ja: `${name} にはエラーがあるためテストできません: ${error.message.ja}`,
  };
  const { file, line, column, endLine, endColumn } = error;
  throw new InputError('program-has-errors', message, { file, line, column, endLine, endColumn });
}

export function reportOf({ suite, lines }: SuiteFile, index: number, result: TestResult, milliseconds = 0): TestReport {
  const { passed, differences, problem } = result;
  return {
    index,
    name: suite.tests[index].name,
    line: lines[index],
    passed,
    differences: differences.slice(0, MOST_DIFFERENCES),
    omitted: Math.max(0, differences.length - MOST_DIFFERENCES),
    problem: problem && { message: problem.message, location: problem.location },
    milliseconds,
  };
}

/** Every test fails, with the reason, where the program is missing or has errors. */
export function runSuites(
  codebase: Codebase,
  files: readonly SuiteFile[],
  options: RunSuitesOptions = {},
): ProgramReport {
  const { program } = files[0].suite;
  let harness: Harness | InputError;
  try {
    harness = harnessFor(codebase, program);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    harness = error;
  }
  const counter = harness instanceof InputError ? undefined : new CoverageCounter(harness.program);
  const passed: PassedTest[] = [];
  const suites = files.map((file) => ({
    path: file.path,
    tests: file.suite.tests.flatMap((test, index) => {
      if (options.only !== undefined && options.only !== index) return [];
      const started = performance.now();
      const result: TestResult =
        harness instanceof InputError
          ? {
              passed: false,
              differences: [],
              problem: { message: harness.localized, location: harness.location },
              run: undefined,
            }
          : runTest(harness, test);
      if (result.run) counter?.add(result.run, startsAtEntry(test));
      if (result.run && result.passed && options.mutate) passed.push({ test, run: result.run });
      const report = reportOf(file, index, result, performance.now() - started);
      options.onTest?.(file.path, report);
      return [report];
    }),
  }));
  if (harness instanceof InputError) return { program, suites };
  const mutation = options.mutate ? runMutants(harness, passed, options.onMutant) : undefined;
  return { program: harness.program.name, suites, coverage: counter?.report(harness.charset), mutation };
}
