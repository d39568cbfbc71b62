// Requests that list, read, save and navigate members. Paths are relative to the opened folder, with `/`.
import type { MemberKind } from '../../mainframe/codebase.ts';
import type { MemberSummary } from '../../store/member-summary.ts';
import type { Outline } from '../../syntax/model.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';
import type { Encoding } from '../../text/source-file.ts';
import type { Nothing, Request } from './request.ts';

export type { MemberSummary };

export interface SourceText {
  readonly path: string;
  /** Every line end is `\n`. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly kind: MemberKind;
  /** The reference format of a program or copybook. */
  readonly format?: 'fixed' | 'free' | 'variable';
  /** Stands for the bytes that were read. Saving needs it, so that a change made on disk is never overwritten. */
  readonly version: string;
  /** Built-in and derived copybooks, and members of libraries outside the folder. */
  readonly readOnly: boolean;
}

/** A member, or with `text`, that member as it stands unsaved in the editor. */
export interface Document {
  readonly path: string;
  readonly text?: string;
}

/** Lines and columns count as in `Location`. */
export interface Position extends Document {
  readonly line: number;
  readonly column: number;
}

export interface ItemLayout {
  readonly level: number;
  readonly picture?: string;
  readonly usage: string;
  /** Bytes from the start of the record, counting from 0. Absent, like `length`, when a copybook in it is missing. */
  readonly offset?: number;
  /** Bytes of one occurrence. */
  readonly length?: number;
  readonly occurs?: number;
  readonly redefines?: string;
  /** The enclosing groups, outermost first. */
  readonly parents: readonly string[];
  readonly conditions: readonly string[];
}

export interface Hover {
  /** The word under the pointer. */
  readonly range: Location;
  readonly name: string;
  /** `item`, `condition-name`, `paragraph`, `section`, `file`, `copybook`, `program` and so on. */
  readonly kind: string;
  /** The declaration as written, on one line. */
  readonly declaration: string;
  readonly definition?: Location;
  /** For an item, and for the item that a condition name tests. */
  readonly layout?: ItemLayout;
  /** The program whose view this is, when the position lies in a copybook. */
  readonly program?: string;
}

/** A place, with the text of its line. */
export interface Excerpt extends Location {
  readonly text: string;
}

export interface Reference extends Excerpt {
  readonly declaration: boolean;
  /** Whether the statement may change the item here. */
  readonly writes: boolean;
}

export interface SourceApi {
  /** In library order. */
  'source.members': Request<Nothing, { readonly members: readonly MemberSummary[] }>;
  'source.read': Request<{ readonly path: string }, SourceText>;
  /** Keeps the encoding and every untouched byte. Fails with `changed-on-disk` when `version` is out of date. */
  'source.save': Request<
    { readonly path: string; readonly text: string; readonly version: string },
    { readonly version: string }
  >;
  'source.outline': Request<Document, Outline>;
  'source.hover': Request<Position, { readonly hover?: Hover }>;
  'source.definition': Request<Position, { readonly locations: readonly Location[] }>;
  /** Through copybooks: a name declared in one is found in every program that copies it. */
  'source.references': Request<Position, { readonly name: string; readonly references: readonly Reference[] }>;
  /** Diagnostics and findings that lie in one member. */
  'source.diagnostics': Request<Document, { readonly diagnostics: readonly Diagnostic[] }>;
  /**
   * Diagnostics and findings of the whole folder, the most severe first. `total` counts those past `limit` too.
   * Findings take long on a large folder, so there they are left out unless asked for, and the result says so.
   */
  'source.problems': Request<
    { readonly limit?: number; readonly findings?: boolean },
    { readonly diagnostics: readonly Diagnostic[]; readonly total: number; readonly findings: boolean }
  >;
}
