// Requests for names, refactorings and patches. Each name starts with `refactor.`.
import type { ProposedChange, Refusal } from '../../refactor/change-set.ts';
import type { GateReport, Verdict } from '../../refactor/gate/report.ts';
import type { NameEntry } from '../../refactor/names/suggest.ts';
import type { RuleName } from '../../refactor/rules/names.ts';
import type { Localized } from '../../text/localized.ts';
import type { Encoding } from '../../text/source-file.ts';
import type { Nothing, Request } from './request.ts';

export type { BehaviourDifference, FileVerdict, Remark } from '../../refactor/gate/report.ts';
export type { NameSource } from '../../refactor/names/suggest.ts';
export type { GateReport, NameEntry, ProposedChange, Refusal, RuleName, Verdict };

/** An old name and its new one. */
export type NamePair = readonly [from: string, to: string];

/** Says how to make a change, so that it can be made again with some parts left out. */
export type ChangeSource =
  | {
      readonly kind: 'rename';
      /** Absent to take every suggestion of at least `leastConfidence`. */
      readonly names?: readonly NamePair[];
      readonly leastConfidence?: number;
      readonly program?: string;
      readonly convertTo?: Encoding;
    }
  | {
      readonly kind: 'rule';
      readonly program: string;
      readonly rule: RuleName;
      readonly lines?: { readonly from: number; readonly to: number };
      readonly paragraph?: string;
      readonly name?: string;
    }
  | { readonly kind: 'patch'; readonly name: string; readonly base64: string }
  /** The whole new text of some files, from the editor or a model. Bytes of unchanged lines are kept. */
  | { readonly kind: 'edit'; readonly title?: Localized; readonly files: readonly EditedFile[] };

export interface EditedFile {
  readonly path: string;
  readonly text: string;
}

export interface ReviewParams {
  readonly source: ChangeSource;
  /** The ids of changes to leave out. */
  readonly excluded?: readonly string[];
  /** The time for generating tests, for each program. */
  readonly seconds?: number;
  readonly seed?: number;
}

export interface Review {
  /** Names the checked bytes, which are kept so that exactly those are exported or applied. */
  readonly id: string;
  readonly title: Localized;
  readonly changes: readonly ProposedChange[];
  readonly refusals: readonly Refusal[];
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  readonly paths: readonly string[];
  readonly report: GateReport;
  /** The ids of changes with a line that no test reached. */
  readonly unreached: readonly string[];
}

/** `override` allows a change that is neither proven nor tested. */
export interface ReleaseParams {
  readonly id: string;
  readonly override?: boolean;
}

export interface Applied {
  readonly title: Localized;
  readonly verdict: Verdict;
  readonly time: string;
  readonly paths: readonly string[];
}

export interface RefactorApi {
  'refactor.names': Request<{ readonly program?: string }, { readonly names: readonly NameEntry[] }>;
  /** The glossary, and the suggestions for one file's names, to be shown in place of the names in source. */
  'refactor.displayNames': Request<{ readonly path?: string }, { readonly names: readonly NamePair[] }>;
  /** Reads a CSV of names. */
  'refactor.readNames': Request<
    { readonly name: string; readonly base64: string },
    { readonly names: readonly NamePair[] }
  >;
  /** Writes `glossary.csv` in the folder. */
  'refactor.saveGlossary': Request<{ readonly names: readonly NamePair[] }, { readonly path: string }>;
  'refactor.review': Request<ReviewParams, Review>;
  'refactor.reviewFile': Request<
    { readonly id: string; readonly path: string },
    { readonly before: string; readonly after: string; readonly free: boolean }
  >;
  'refactor.export': Request<
    ReleaseParams,
    { readonly base64: string; readonly summary: string; readonly binary: boolean }
  >;
  'refactor.apply': Request<ReleaseParams, Applied>;
  /** The change that `refactor.undo` would take back. */
  'refactor.lastApplied': Request<Nothing, { readonly applied?: Applied }>;
  'refactor.undo': Request<Nothing, Applied>;
}
