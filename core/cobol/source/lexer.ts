// Reads one file into tokens, leaving COPY, REPLACE and directives marked for the preprocessor.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { joinFloatingLiteral, joinLines, traceTokens } from './continuation.ts';
import { MAX_TOKENS } from './limits.ts';
import * as Line from './line-table.ts';
import { diagnosticAt, isSymbol, makeToken } from './make-token.ts';
import type { SourceFormat } from './preprocessed.ts';
import { DEBUG_LINES, type Mark, Scanner } from './scanner.ts';
import type { Token } from './token.ts';

export interface LexOptions {
  /** Detected when absent. */
  readonly format?: SourceFormat | undefined;
  /** The format of a file that shows no sign of its own. */
  readonly fallback?: SourceFormat;
  readonly mode?: number;
}

export interface Lexed {
  /** Without an `end` token. */
  readonly tokens: readonly Token[];
  readonly marks: readonly Mark[];
  readonly format: SourceFormat;
  /** The mode in force at the end. */
  readonly mode: number;
  /** The numbers of the debugging lines, compiled or not. */
  readonly debugLines: ReadonlySet<number>;
  readonly lineCount: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** A file that is not COBOL at all would otherwise give one for every line. */
const MAX_DIAGNOSTICS = 100;

const { ROW, KIND, START, FIRST, AREA_B, MARGIN, BLANK, COMMENT, CODE, CONTINUATION, DEBUG, DIRECTIVE, MISPLACED } =
  Line;

/** The line and those that continue it, or undefined when none does. Comments and blank lines may come between. */
function continuedLines({ rows, count }: Line.LineTable, line: number): number[] | undefined {
  let lines: number[] | undefined;
  for (let next = line + 1; next < count; next++) {
    const kind = rows[next * ROW + KIND];
    if (kind === CONTINUATION) (lines ??= [line]).push(next);
    else if (kind !== BLANK && kind !== COMMENT && kind !== Line.LISTING) break;
  }
  return lines;
}

function misplacedCode(source: SourceFile, start: number, line: number): Diagnostic {
  const found = source.text[start];
  return diagnosticAt({ source, start, end: start + 1, line }, 'error', 'invalid-indicator', {
    en: `Column 7 holds "${found}", which is not an indicator. If this file is in free format, set "format" to "free".`,
    ja: `7 桁目の「${found}」は標識として使えません。自由形式のファイルであれば、設定の "format" を "free" にしてください。`,
  });
}

function unclosedLiteral(token: Token): Diagnostic {
  return diagnosticAt(token, 'error', 'unclosed-literal', {
    en: 'This literal has no closing quote before the end of the code area, and no line continues it.',
    ja: 'この定数はコード領域の終わりまでに引用符で閉じられておらず、継続行もありません。',
  });
}

export function lex(source: SourceFile, options: LexOptions = {}): Lexed {
  const table = Line.readLineTable(source, options.format, options.fallback);
  const { rows, count } = table;
  const { text } = source;
  const scanner = new Scanner(source, options.mode ?? 0);
  const { tokens, marks } = scanner;
  const diagnostics: Diagnostic[] = [];
  const debugLines = new Set<number>();
  for (let index = 0; index < count && tokens.length <= MAX_TOKENS; index++) {
    const row = index * ROW;
    const kind = rows[row + KIND];
    if (kind === BLANK || kind === COMMENT) continue;
    const first = rows[row + FIRST];
    const margin = rows[row + MARGIN];
    const line = index + 1;
    if (kind === DIRECTIVE) {
      const written = text.slice(first, margin).split('*>', 1)[0].trimEnd();
      const end = first + written.length;
      const directive = makeToken(
        'word',
        written,
        written,
        '',
        source,
        first,
        end,
        line,
        false,
        true,
        undefined,
        undefined,
      );
      marks.push({ kind: 'directive', index: tokens.length, mode: scanner.mode, directive });
      continue;
    }
    if (kind === DEBUG) debugLines.add(line);
    else if (kind === MISPLACED) {
      if (diagnostics.length < MAX_DIAGNOSTICS) diagnostics.push(misplacedCode(source, first, line));
    } else if (kind !== CODE && kind !== CONTINUATION) continue;
    const lines = continuedLines(table, index);
    if (lines) index = lines[lines.length - 1];
    if (kind === DEBUG && !(scanner.mode & DEBUG_LINES)) continue;
    scanner.line = line;
    scanner.lineStart = rows[row + START];
    scanner.areaB = rows[row + AREA_B];
    const before = tokens.length;
    if (lines) {
      const joined = joinLines(source, rows, lines);
      scanner.scan(joined.text, 0, joined.text.length);
      traceTokens(tokens.slice(before), joined, rows, lines);
    } else scanner.scan(text, first, margin);
    const opensWithLiteral = before >= 2 && before < tokens.length && tokens[before].kind === 'string';
    if (opensWithLiteral && isSymbol(tokens[before - 1], '-') && tokens[before - 2].kind === 'string') {
      if ((marks.at(-1)?.index ?? 0) < before - 1) joinFloatingLiteral(tokens, before);
    }
  }
  diagnostics.push(...scanner.unclosed.slice(0, MAX_DIAGNOSTICS).map(unclosedLiteral));
  return { tokens, marks, format: table.format, mode: scanner.mode, debugLines, lineCount: count, diagnostics };
}
