// What the source stage takes and gives: text in, tokens out, with COPY and REPLACE carried out.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { SourceFile } from '../../text/source-file.ts';
import type { Inclusion, Token } from './token.ts';

export const DIALECTS = ['ibm', 'cobol85', 'microfocus', 'fujitsu', 'gnucobol'] as const;

export type Dialect = (typeof DIALECTS)[number];

export type SourceFormat = 'fixed' | 'free' | 'variable';

export interface CopyRequest {
  /** As written, without quotes. */
  readonly name: string;
  readonly library: string | undefined;
  readonly from: SourceFile;
}

export interface CopyMember {
  readonly source: SourceFile;
  /** `derived` text was generated from other source, as a symbolic map is from BMS. */
  readonly provenance: 'file' | 'derived';
}

/** Finds copybooks. Return the same `SourceFile` object each time, and its tokens are read only once. */
export type CopyLibrary = (request: CopyRequest) => CopyMember | undefined;

export interface SourceOptions {
  readonly library?: CopyLibrary;
  readonly dialect?: Dialect;
  /** Detected for each file when absent. */
  readonly format?: SourceFormat;
  /** Compile `D` lines even without WITH DEBUGGING MODE. */
  readonly debugLines?: boolean;
}

export interface Preprocessed {
  /** Without comments, comment entries, directives, EJECT, SKIP or TITLE. The last is an `end` token. */
  readonly tokens: readonly Token[];
  /** Nested ones too, in the order met. */
  readonly inclusions: readonly Inclusion[];
  /** From CBL, PROCESS and $SET, in upper case: `ARITH(EXTEND)` gives ARITH → EXTEND, and a bare option gives ''. */
  readonly compilerOptions: ReadonlyMap<string, string>;
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
}
