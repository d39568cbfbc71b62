// Results as JUnit XML, which CI servers read.
import type { Language } from '../../text/localized.ts';
import type { ProgramReport, TestReport } from '../report.ts';
import { failureLines } from './failure-text.ts';

/** XML 1.0 cannot hold most control characters, even as references. */
function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n]|\p{Cs}|[\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function counts(tests: readonly TestReport[]): string {
  const seconds = tests.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000;
  return `tests="${tests.length}" failures="${tests.filter(({ passed }) => !passed).length}" errors="0" time="${seconds.toFixed(3)}"`;
}

function testCase(program: string, path: string, test: TestReport, language: Language): string {
  const seconds = (test.milliseconds / 1000).toFixed(3);
  const head = `    <testcase classname="${escaped(program)}" name="${escaped(test.name)}" file="${escaped(path)}" line="${test.line}" time="${seconds}"`;
  if (test.passed) return `${head}/>`;
  const lines = failureLines(test, language);
  return `${head}>\n      <failure message="${escaped(lines[0] ?? '')}">${escaped(lines.join('\n'))}</failure>\n    </testcase>`;
}

export function toJunit(reports: readonly ProgramReport[], language: Language): string {
  const suites = reports.flatMap(({ program, suites: own }) =>
    own.flatMap(({ path, tests }) => [
      `  <testsuite name="${escaped(program)}" file="${escaped(path)}" ${counts(tests)}>`,
      ...tests.map((test) => testCase(program, path, test, language)),
      '  </testsuite>',
    ]),
  );
  const all = reports.flatMap((report) => report.suites.flatMap(({ tests }) => tests));
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites ${counts(all)}>`, ...suites, '</testsuites>', ''].join(
    '\n',
  );
}
