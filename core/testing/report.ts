// What running a suite found, as plain data that can cross threads and reach the window.
import type { BranchKind } from '../runtime/index.ts';
import type { Localized } from '../text/localized.ts';
import type { Location } from '../text/location.ts';
import type { DeadReason } from './dead/dead-branches.ts';
import type { MutantDescription } from './mutation/mutants.ts';
import type { Difference } from './scenario.ts';

export interface Problem {
  readonly message: Localized;
  readonly location?: Location;
}

export interface TestReport {
  /** Its position in the suite. */
  readonly index: number;
  readonly name: string;
  readonly line: number;
  readonly passed: boolean;
  readonly differences: readonly Difference[];
  /** How many more differences there were than are listed. */
  readonly omitted: number;
  readonly problem?: Problem;
  readonly milliseconds: number;
}

export interface BranchCoverage {
  /** The same for the branches of one statement. */
  readonly statement: number;
  readonly ordinal: number;
  readonly file: string;
  /** The statement's line, and that of the branch's own WHEN where it has one. */
  readonly statementLine: number;
  readonly line: number;
  readonly paragraph: string;
  readonly kind: BranchKind;
  readonly text: Localized;
  /** In tests that start at the program's entry with valid data. */
  readonly hits: number;
  /** In paragraph tests, and in tests with stubbed paragraphs, preset storage or invalid data. */
  readonly otherHits: number;
  readonly dead?: DeadReason;
}

export interface LineCoverage {
  readonly file: string;
  readonly line: number;
  readonly hits: number;
}

export interface CoverageTotals {
  readonly branches: number;
  /** From the program's entry. */
  readonly covered: number;
  /** By the other tests alone, and not dead. No branch is counted under two heads. */
  readonly coveredOtherwise: number;
  readonly dead: number;
}

export interface ProgramCoverage {
  readonly program: string;
  readonly file: string;
  readonly totals: CoverageTotals;
  readonly branches: readonly BranchCoverage[];
  readonly lines: readonly LineCoverage[];
}

export interface MutationReport {
  /** On statements that a passing test runs. */
  readonly mutants: number;
  readonly killed: number;
  readonly survivors: readonly MutantDescription[];
}

export interface SuiteReport {
  readonly path: string;
  readonly tests: readonly TestReport[];
}

/** All the suites of one program. */
export interface ProgramReport {
  readonly program: string;
  readonly suites: readonly SuiteReport[];
  /** Absent where the program is missing. */
  readonly coverage?: ProgramCoverage;
  readonly mutation?: MutationReport;
}
