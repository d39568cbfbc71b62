// The latest results, and the actions that bring new ones.
import { create } from 'zustand';
import type { Progress } from '../../core/workbench/api/index.ts';
import type {
  ExportFormat,
  GeneratedProgram,
  MutationReport,
  ProgramReport,
  RunParams,
  TestReport,
} from '../../core/workbench/api/testing.ts';
import { download, notify, notifyError, refreshQueries, request, runJob, showView, type Label } from '../kit/index.ts';
import { showCoverage } from './gutter.ts';

export const TESTS_VIEW = 'testing.explorer';

interface Work {
  readonly title: Label;
  readonly controller: AbortController;
  readonly progress?: Progress;
}

interface TestingState {
  /** By `resultKey`. */
  readonly results: Readonly<Partial<Record<string, TestReport>>>;
  /** By program. */
  readonly mutations: Readonly<Partial<Record<string, MutationReport>>>;
  readonly generated: Readonly<Partial<Record<string, GeneratedProgram>>>;
  readonly work: Work | undefined;
  readonly seconds: number;
}

export const useTesting = create<TestingState>(() => ({
  results: {},
  mutations: {},
  generated: {},
  work: undefined,
  seconds: 30,
}));

const EXPORT_NAMES = { junit: 'junit.xml', lcov: 'lcov.info', csv: 'branches.csv' } as const;

/** Results arrive faster than they need to be drawn. */
const REDRAW_MILLISECONDS = 100;

/** With the name in it, a result is not shown for another test that has taken the same position. */
export function resultKey(path: string, index: number, name: string): string {
  return `${index} ${path} ${name}`;
}

let unshown: Record<string, TestReport> = {};

function recordResult(path: string, test: TestReport): void {
  if (Object.keys(unshown).length === 0) setTimeout(showResults, REDRAW_MILLISECONDS);
  unshown[resultKey(path, test.index, test.name)] = test;
}

function showResults(): void {
  useTesting.setState(({ results }) => ({ results: { ...results, ...unshown } }));
  unshown = {};
}

function recordReport({ program, suites, coverage, mutation }: ProgramReport, whole: boolean): void {
  for (const { path, tests } of suites) tests.forEach((test) => recordResult(path, test));
  showResults();
  if (coverage && whole) showCoverage([coverage]);
  if (mutation) useTesting.setState(({ mutations }) => ({ mutations: { ...mutations, [program]: mutation } }));
}

interface WorkOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** One piece of work at a time, shown with its progress above the tests. */
async function working(title: Label, work: (options: WorkOptions) => Promise<void>): Promise<void> {
  showView(TESTS_VIEW);
  if (useTesting.getState().work)
    return notify({
      en: 'Wait for the tests to finish, or cancel them.',
      ja: '実行中の処理が終わるのを待つか、中止してください。',
    });
  const controller = new AbortController();
  useTesting.setState({ work: { title, controller } });
  try {
    await work({
      signal: controller.signal,
      onProgress: (progress) => useTesting.setState({ work: { title, controller, progress } }),
    });
  } catch (error) {
    notifyError(error);
  } finally {
    useTesting.setState({ work: undefined });
    refreshQueries();
  }
}

function recordGenerated(program: GeneratedProgram): void {
  useTesting.setState(({ generated, mutations }) => ({
    generated: { ...generated, [program.name]: program },
    mutations: { ...mutations, [program.name]: undefined },
  }));
  if (program.report) recordReport(program.report, true);
  refreshQueries();
}

export function generateTests(programs?: readonly string[]): Promise<void> {
  const title = { en: 'Generating tests', ja: 'テストを生成しています' };
  return working(title, async (options) => {
    const params = { programs, seconds: useTesting.getState().seconds };
    const generated = await runJob(title, 'testing.generate', params, { ...options, onEvent: recordGenerated });
    const count = generated.reduce((sum, { report }) => sum + (report?.suites.at(0)?.tests.length ?? 0), 0);
    for (const { problems } of generated.filter(({ path }) => path === undefined).slice(0, 3)) {
      if (problems.length > 0) notify(problems[0].message, 'danger');
    }
    if (count > 0) notify({ en: `Generated ${count} tests.`, ja: `テストを ${count} 件生成しました。` }, 'success');
  });
}

export function runTests(params: RunParams = {}): Promise<void> {
  const title = params.mutate
    ? { en: 'Trying mutants', ja: 'ミュータントを試しています' }
    : { en: 'Running tests', ja: 'テストを実行しています' };
  return working(title, async (options) => {
    await runJob(title, 'testing.run', params, {
      ...options,
      onEvent: (event) =>
        event.kind === 'test'
          ? recordResult(event.path, event.test)
          : recordReport(event.report, params.index === undefined),
    });
  });
}

export async function runTestsOf(program: string, mutate = false): Promise<void> {
  const paths = (await request('testing.list', {}))
    .filter((suite) => suite.program === program)
    .map(({ path }) => path);
  if (paths.length > 0) return runTests({ paths, mutate });
  notify({
    en: `${program} has no tests yet. Generate some first.`,
    ja: `${program} のテストはまだありません。先に生成してください。`,
  });
}

export function exportResults(format: ExportFormat): Promise<void> {
  const title = { en: 'Running tests', ja: 'テストを実行しています' };
  return working(title, async (options) =>
    download(EXPORT_NAMES[format], (await runJob(title, 'testing.export', { format }, options)).text),
  );
}
