// Tells commented-out code from prose.
import type { Compilation, SourceFormat, Token } from '../../cobol/model/index.ts';
import { isReserved, wordSet } from '../../cobol/reserved.ts';
import { lex } from '../../cobol/source/lexer.ts';
import { readReferenceFormat, type SourceLine } from '../../cobol/source/reference-format.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import { lineLocation } from '../../text/location.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { finding } from './rules.ts';

/** Consecutive comment lines that hold code and no prose. */
export interface CommentedCode {
  readonly firstLine: number;
  readonly lastLine: number;
  /** How many of those lines are code, and not blank. */
  readonly codeLines: number;
}

/** `part` could continue a statement but proves nothing by itself, as a lone name does. */
type Reading = 'code' | 'part' | 'blank' | 'prose';

const OPENERS = wordSet(`ACCEPT ADD CALL CLOSE COMPUTE COPY DELETE DISPLAY DIVIDE EVALUATE EXEC GO IF INITIALIZE INSPECT
  MOVE MULTIPLY OPEN PERFORM READ REWRITE SEARCH SELECT SET START STRING SUBTRACT UNSTRING WHEN WRITE`);
const DATA_CLAUSES = wordSet('PIC PICTURE VALUE VALUES REDEFINES OCCURS');
const EXEC_WORDS = wordSet('EXEC END-EXEC CICS SQL DLI');
const FEWEST_LINES_REPORTED = 3;

function readTokens(tokens: readonly Token[], names: ReadonlySet<string>): Reading {
  const isKeyword = ({ value }: Token): boolean => isReserved(value, 'ibm') || EXEC_WORDS.has(value);
  const isName = (token: Token, position: number): boolean =>
    !isKeyword(token) &&
    (names.has(token.value) || /\w-\w|^[A-Z]{2,}\d+$/.test(token.text) || tokens[position + 1]?.text === '(');
  const [first, second] = tokens;
  if (!first) return 'blank';
  const isEntry = first.kind === 'number' && /^\d\d?$/.test(first.text) && second?.kind === 'word';
  if (isEntry && tokens.some(({ kind, value }) => kind === 'word' && DATA_CLAUSES.has(value))) return 'code';
  const isHeader =
    (isEntry || first.value === 'FD' || first.value === 'SD') && tokens.length === 3 && tokens[2].kind === 'period';
  if (isHeader && isName(second, 1)) return 'code';
  const isExec = first.value === 'EXEC' && EXEC_WORDS.has(second?.value ?? '');
  const isCopy = first.value === 'COPY' && tokens.length === 3 && tokens[2].kind === 'period';
  if (isExec || isCopy) return 'code';
  if (tokens.some((token, position) => token.kind === 'word' && !isKeyword(token) && !isName(token, position)))
    return 'prose';
  const hasOperand = tokens.some(
    (token, position) => token.kind === 'string' || (token.kind === 'word' && isName(token, position)),
  );
  if (first.kind === 'word' && ((OPENERS.has(first.value) && hasOperand) || first.value.startsWith('END-')))
    return 'code';
  return tokens.every(({ kind }) => kind === 'symbol') ? 'prose' : 'part';
}

function readLine(source: SourceFile, line: SourceLine, names: ReadonlySet<string>): Reading {
  if (line.kind !== 'comment') return 'prose';
  const text = source.text.slice(line.areaA, line.margin).replace(/^\s*\*+>?/, '');
  const { tokens } = lex({ path: source.path, text, encoding: source.encoding }, { format: 'free' });
  return readTokens(tokens, names);
}

/** `names` are those that the surrounding program declares, which make a word without a hyphen count as a name. */
export function commentedCodeIn(
  source: SourceFile,
  names: ReadonlySet<string>,
  format?: SourceFormat,
): CommentedCode[] {
  const runs: CommentedCode[] = [];
  let open: CommentedCode | undefined;
  for (const line of readReferenceFormat(source, format).lines) {
    const reading = readLine(source, line, names);
    if (reading === 'prose') {
      if (open) runs.push(open);
      open = undefined;
    } else if (reading === 'code' || (reading === 'part' && open)) {
      open = {
        firstLine: open?.firstLine ?? line.number,
        lastLine: line.number,
        codeLines: (open?.codeLines ?? 0) + 1,
      };
    }
  }
  return open ? [...runs, open] : runs;
}

export function declaredNames({ mentions }: Compilation): Set<string> {
  return new Set(mentions.map(({ token }) => token.value));
}

export function commentedOutCode(compilation: Compilation): Diagnostic[] {
  const { source, format } = compilation;
  const runs = commentedCodeIn(source, declaredNames(compilation), format);
  return runs
    .filter(({ codeLines }) => codeLines >= FEWEST_LINES_REPORTED)
    .map(({ firstLine, lastLine, codeLines }) =>
      finding(
        'commented-out-code',
        { ...lineLocation(source.path, firstLine), endLine: lastLine },
        {
          en: `${codeLines} lines of code are commented out here.`,
          ja: `${codeLines} 行のコードがコメントになっています。`,
        },
      ),
    );
}
