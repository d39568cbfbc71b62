// What `testgen` and `test` print, for scripts and for people.
import { stateOf, type BranchState } from '../../testing/outputs/coverage-files.ts';
import { failureLines } from '../../testing/outputs/failure-text.ts';
import type { Localized } from '../../text/localized.ts';
import type { CoverageTotals, GeneratedProgram, ProgramReport } from '../../workbench/api/testing.ts';
import { language, say } from '../frame.ts';

interface Place {
  readonly file: string | undefined;
  readonly line: number | undefined;
}

interface ProgramJson extends CoverageTotals {
  readonly name: string;
  readonly tests: number;
  readonly file: string | undefined;
  readonly missed: readonly (Place & { readonly branch: string; readonly state: BranchState })[];
  readonly findings: readonly (Place & { readonly test: string; readonly code: string; readonly message: string })[];
}

export interface ResultsJson {
  readonly passed: number;
  readonly failed: number;
  readonly mutants?: number;
  readonly killed?: number;
  readonly failures: readonly (Place & {
    readonly program: string;
    readonly test: string;
    readonly messages: readonly string[];
  })[];
  readonly survivors?: readonly (Place & {
    readonly kind: string;
    readonly original: string;
    readonly replacement: string;
  })[];
}

const NO_TOTALS: CoverageTotals = { branches: 0, covered: 0, coveredOtherwise: 0, dead: 0 };

const STATES: Readonly<Record<Exclude<BranchState, 'covered'>, Localized>> = {
  missed: { en: 'missed', ja: '未到達' },
  dead: { en: 'dead', ja: '到達不能' },
  'covered-otherwise': { en: 'not from the entry', ja: '入口からは未到達' },
};

function programJson({ name, path, report, findings }: GeneratedProgram): ProgramJson {
  const branches = report?.coverage?.branches.filter(({ hits }) => hits === 0) ?? [];
  return {
    name,
    tests: report?.suites.at(0)?.tests.length ?? 0,
    ...(report?.coverage?.totals ?? NO_TOTALS),
    file: path,
    missed: branches.map((branch) => ({
      file: branch.file,
      line: branch.line,
      branch: say(branch.text),
      state: stateOf(branch),
    })),
    findings: findings.map(({ test, code, message, location }) => ({
      test,
      code,
      message: say(message),
      file: location?.file,
      line: location?.line,
    })),
  };
}

export function generationJson(generated: readonly GeneratedProgram[]): { programs: ProgramJson[] } {
  return { programs: generated.map(programJson) };
}

function coverageText({ branches, covered, coveredOtherwise, dead }: CoverageTotals): string {
  const share = `${covered}/${branches} (${branches > 0 ? (Math.floor((1000 * covered) / branches) / 10).toFixed(1) : 100}%)`;
  return [
    say({ en: `${share} branches from the entry`, ja: `入口からの分岐網羅 ${share}` }),
    ...(coveredOtherwise > 0
      ? [say({ en: `${coveredOtherwise} more by other tests`, ja: `その他のテストでさらに ${coveredOtherwise}` })]
      : []),
    ...(dead > 0 ? [say({ en: `${dead} dead`, ja: `到達不能 ${dead}` })] : []),
  ].join(say({ en: ', ', ja: '、' }));
}

export function generationText(generated: readonly GeneratedProgram[]): string {
  const lines = generationJson(generated).programs.flatMap((program) => {
    const { name, tests, file, missed, findings } = program;
    if (file === undefined)
      return [say({ en: `${name}: no tests could be made`, ja: `${name}: テストを生成できませんでした` })];
    return [
      say({
        en: `${name}: ${tests} tests in ${file}; ${coverageText(program)}`,
        ja: `${name}: テスト ${tests} 件（${file}）、${coverageText(program)}`,
      }),
      ...missed.flatMap((each) =>
        each.state === 'covered' ? [] : `  ${each.file}:${each.line}: ${say(STATES[each.state])}: ${each.branch}`,
      ),
      ...findings.map((each) => `  ${each.file}:${each.line}: ${each.code}: ${each.message} [${each.test}]`),
    ];
  });
  return lines.join('\n');
}

export function resultsJson(reports: readonly ProgramReport[], mutated: boolean): ResultsJson {
  const tests = reports.flatMap(({ program, suites }) =>
    suites.flatMap(({ path, tests: own }) => own.map((test) => ({ program, path, test }))),
  );
  const failures = tests
    .filter(({ test }) => !test.passed)
    .map(({ program, path, test }) => ({
      program,
      test: test.name,
      file: path,
      line: test.line,
      messages: failureLines(test, language),
    }));
  const counts = { passed: tests.length - failures.length, failed: failures.length };
  if (!mutated) return { ...counts, failures };
  const mutations = reports.flatMap(({ mutation }) => mutation ?? []);
  return {
    ...counts,
    mutants: mutations.reduce((sum, { mutants }) => sum + mutants, 0),
    killed: mutations.reduce((sum, { killed }) => sum + killed, 0),
    failures,
    survivors: mutations.flatMap(({ survivors }) =>
      survivors.map(({ location, ...change }) => ({ file: location.file, line: location.line, ...change })),
    ),
  };
}

export function resultsText(reports: readonly ProgramReport[], results: ResultsJson): string {
  const { passed, failed, mutants, killed, failures, survivors = [] } = results;
  const [fail, survived, deleted] = [
    say({ en: 'FAIL', ja: '失敗' }),
    say({ en: 'survived', ja: '未検出' }),
    say({ en: '(deleted)', ja: '（削除）' }),
  ];
  return [
    ...failures.flatMap(({ file, line, test, messages }) => [
      `${file}:${line}: ${fail}: ${test}`,
      ...messages.map((message) => `  ${message}`),
    ]),
    ...survivors.map(
      ({ file, line, original, replacement }) =>
        `${file}:${line}: ${survived}: ${original} → ${replacement || deleted}`,
    ),
    ...reports.flatMap(({ program, coverage }) => (coverage ? `${program}: ${coverageText(coverage.totals)}` : [])),
    say({ en: `${passed} passed, ${failed} failed`, ja: `成功 ${passed} 件、失敗 ${failed} 件` }),
    ...(mutants === undefined
      ? []
      : [say({ en: `${killed} of ${mutants} mutants killed`, ja: `ミュータント ${mutants} 件中 ${killed} 件を検出` })]),
  ].join('\n');
}
