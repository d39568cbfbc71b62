// What the syntax layer gives: outlines, folds and the matches of structural queries, for one file at a time.
import type { SourceFormat } from '../cobol/source/preprocessed.ts';
import type { Location } from '../text/location.ts';
import type { SourceFile } from '../text/source-file.ts';

export type OutlineKind = 'program' | 'division' | 'section' | 'paragraph' | 'file' | 'item';

export interface LineRange {
  readonly line: number;
  readonly endLine: number;
}

export interface OutlineNode extends LineRange {
  readonly kind: OutlineKind;
  readonly name: string;
  readonly children: readonly OutlineNode[];
}

export interface Outline {
  readonly nodes: readonly OutlineNode[];
  /** At most one starts on any line. */
  readonly folds: readonly LineRange[];
}

export interface SyntaxMatch extends Location {
  /** The matched code on one line, without comments. */
  readonly text: string;
}

export interface SearchResult {
  /** In source order. */
  readonly matches: readonly SyntaxMatch[];
  /** Code that the grammar cannot read, so that a match in it may have been missed. */
  readonly unread: readonly Location[];
}

/** Holds WebAssembly memory until it is closed. */
export interface StructuralQuery {
  search(source: SourceFile, format?: SourceFormat): SearchResult;
  close(): void;
}

/** A member that is being typed in. Holds its trees until it is closed. */
export interface SyntaxDocument {
  /** Parses again only what differs from the text that it was last given. */
  update(source: SourceFile, format?: SourceFormat): Outline;
  close(): void;
}

/** A parse or a search that passes its deadline throws an `InputError`. */
export interface Syntax {
  outline(source: SourceFile, format?: SourceFormat): Outline;
  openDocument(): SyntaxDocument;
  /** Throws an `InputError` that says where a query is wrong. */
  compileQuery(query: string): StructuralQuery;
}
