// Tokens, and the record of where each one came from.
import type { SourceFile } from '../../text/source-file.ts';

/**
 * - `picture` is the whole character-string after PIC or PICTURE [IS].
 * - `period` is the separator period. Separator commas and semicolons are dropped, except between EXEC and END-EXEC,
 *   where they, like every period there, are `symbol` tokens.
 * - `symbol` is one of `( ) : + - * / ** = < > <= >= <> &`, or any other stray character.
 * - `missing` stands where a copybook that could not be read would have been; its value is the member's name.
 * - `end` closes every token list.
 */
export type TokenKind = 'word' | 'number' | 'string' | 'picture' | 'symbol' | 'period' | 'missing' | 'end';

export type LiteralPrefix = '' | 'X' | 'N' | 'NX' | 'NC' | 'G' | 'GX' | 'Z' | 'U' | 'B' | 'BX' | 'H';

export interface Token {
  readonly kind: TokenKind;
  /** The spelling, with continuation lines joined and replacements made. */
  readonly text: string;
  /**
   * For a word or picture, `wordKey` of the spelling. For a string, its content without prefix, quotes or doubling.
   * For a number, the spelling with any sign or exponent, and always `.` as the decimal point.
   */
  readonly value: string;
  readonly prefix: LiteralPrefix;
  readonly source: SourceFile;
  /** Offsets into `source.text`. A token made by replacement has the range of the text that was replaced. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** Whether the token starts in columns 8 to 11 of a fixed-format line. */
  readonly inAreaA: boolean;
  /** Whether a separator comes before it: `A (1)` against `A(1)`. */
  readonly spaced: boolean;
  /** The COPY that brought the token in, if any. */
  readonly inclusion: Inclusion | undefined;
  /** Present when the spelling is not simply the source range: continued, replaced or prefixed. */
  readonly pieces: readonly TokenPiece[] | undefined;
}

/** A stretch of source that supplies part of a token's spelling. The pieces, in order, spell the token. */
export interface TokenPiece {
  readonly source: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** `replacement` text is written in a REPLACING, REPLACE, PREFIXING or like phrase. */
  readonly origin: 'written' | 'replacement';
}

/** One COPY, EXEC SQL INCLUDE, ++INCLUDE or -INC. */
export interface Inclusion extends Spanned {
  readonly kind: 'copy' | 'sql-include' | 'librarian';
  /** The member's name, in upper case and without an extension. */
  readonly name: string;
  readonly nameToken: Token;
  readonly library: string | undefined;
  /** Absent when the member is missing or was refused. */
  readonly member: SourceFile | undefined;
  /** `builtin` and `derived` members have no file in the opened folder. */
  readonly provenance: 'file' | 'builtin' | 'derived' | 'missing';
  readonly replaces: boolean;
  readonly parent: Inclusion | undefined;
}

/** Anything written as a run of tokens. The two ends may lie in different files. */
export interface Spanned {
  readonly first: Token;
  readonly last: Token;
}
