// EXEC blocks: splits them into options or parts, and binds the COBOL names in them.
import { problems, WANTED } from '../../messages.ts';
import type {
  DataReference,
  ExecOption,
  ExecStatement,
  Expression,
  ProcedureReference,
  SqlPart,
  Token,
} from '../../model/index.ts';
import { wordSet } from '../../reserved.ts';
import { isSymbol } from '../../source/make-token.ts';
import { ParseFailure, wordOf } from '../cursor.ts';
import { parseExpression, parseReference, wholeItem } from '../expressions.ts';
import { atSymbolOf, lookUp, parseProcedureName, reportUndeclared } from '../names.ts';
import type { Parser } from '../parser.ts';
import type { Body } from '../statement.ts';

/** DL/I options whose argument is a name in the database, unless it is in a second pair of parentheses. */
const DATABASE_NAMES = wordSet('SEGMENT PSB');

/** HANDLE options that are not labels. */
const HANDLE_VALUES = wordSet('PROGRAM RESP RESP2');

function atBlockEnd(parser: Parser): boolean {
  return parser.at('END-EXEC') || parser.atSentenceEnd();
}

/** Reads an argument that is an operand. One that is not, or that names nothing, gives undefined. */
function parseValue(parser: Parser, close: number): Expression | undefined {
  try {
    const value = parseExpression(parser);
    const undeclared = value.kind === 'reference' && value.item.undeclared;
    return parser.position === close && !undeclared ? value : undefined;
  } catch (error) {
    parser.reportFailure(error);
    return undefined;
  }
}

/** In `WHERE(FIELD = DATA-NAME AND ...)`, COBOL names follow the operators. */
function parseQualification(parser: Parser, close: number): DataReference[] {
  const references: DataReference[] = [];
  while (parser.position < close) {
    const before = parser.previous();
    const afterOperator =
      before.kind === 'symbol' ? '=<>'.includes(before.value[0]) : /^(EQ|NE|[GL][TE])$/.test(before.value);
    if (afterOperator && atSymbolOf(parser, 'item')) references.push(parseReference(parser));
    else parser.advance();
  }
  return references;
}

function parseOption(parser: Parser, language: 'CICS' | 'DLI', handling: boolean): ExecOption {
  const token = parser.advance();
  const name = token.value;
  if (!parser.atSymbol('('))
    return { name, token, tokens: undefined, value: undefined, label: undefined, references: [] };
  const close = parser.afterParentheses(parser.position) - 1;
  if (!isSymbol(parser.tokens[close], ')')) throw parser.unexpected('END-EXEC');
  parser.advance();
  const tokens = parser.tokens.slice(parser.position, close);
  let value: Expression | undefined;
  let label: ProcedureReference | undefined;
  let references: DataReference[] = [];
  const databaseName = language === 'DLI' && DATABASE_NAMES.has(name) && !parser.atSymbol('(');
  if (language === 'DLI' && name === 'WHERE') references = parseQualification(parser, close);
  else if (handling && !HANDLE_VALUES.has(name) && tokens.length > 0) label = parseProcedureName(parser);
  else if (!databaseName && tokens.length > 0) value = parseValue(parser, close);
  parser.moveTo(close + 1);
  return { name, token, tokens, value, label, references };
}

/** SEND MAP('M') without FROM uses the record MO, and RECEIVE MAP('M') without INTO uses MI. */
function withImpliedMap(parser: Parser, options: readonly ExecOption[]): readonly ExecOption[] {
  const suffix = { SEND: 'O', RECEIVE: 'I' }[options.at(0)?.name ?? ''];
  if (!suffix || options.some(({ name }) => ['FROM', 'INTO', 'SET', 'MAPONLY'].includes(name))) return options;
  return options.map((option) => {
    if (option.name !== 'MAP' || option.value?.kind !== 'text') return option;
    const [record] = parser.scope.candidates(option.value.text.trim().toUpperCase() + suffix);
    return record?.kind === 'item' ? { ...option, references: [wholeItem(record, option.value.first)] } : option;
  });
}

function parseCommand(parser: Parser, language: 'CICS' | 'DLI'): Body<ExecStatement> {
  const handling = language === 'CICS' && parser.at('HANDLE');
  const options: ExecOption[] = [];
  while (!atBlockEnd(parser)) {
    if (parser.word === '') parser.advance();
    else options.push(parseOption(parser, language, handling));
  }
  return { kind: 'exec-command', language, options: withImpliedMap(parser, options) };
}

/** Reads `NAME` or `GROUP.NAME`, after the colon. */
function parseHostVariable(parser: Parser): DataReference | undefined {
  const first = parser.token;
  const words = [parser.advance()];
  while (parser.atSymbol('.') && parser.wordAt(1) !== '' && !parser.peek(1).spaced) {
    parser.advance();
    words.unshift(parser.advance());
  }
  while (parser.at('OF') && parser.scope.declares(parser.wordAt(1))) {
    parser.advance();
    words.push(parser.advance());
  }
  try {
    const item = lookUp(parser, words, 'item');
    if (item) return wholeItem(item, first, parser.previous());
    reportUndeclared(parser, words);
  } catch (error) {
    parser.reportFailure(error);
  }
  return undefined;
}

function acceptHostColon(parser: Parser): boolean {
  return wordOf(parser.peek(1)) !== '' && parser.acceptSymbol(':');
}

function parseSqlParts(parser: Parser, parts: SqlPart[]): ProcedureReference | undefined {
  const whenever = parser.at('WHENEVER');
  let label: ProcedureReference | undefined;
  while (!atBlockEnd(parser)) {
    if (whenever && ['TO', 'GOTO', 'PERFORM'].includes(wordOf(parser.previous()))) {
      parser.acceptSymbol(':');
      parts.push({ kind: 'token', token: parser.token });
      label = parseProcedureName(parser);
    } else if (acceptHostColon(parser)) {
      const token = parser.token;
      const variable = parseHostVariable(parser);
      parser.skip('INDICATOR');
      parts.push({
        kind: 'host',
        token,
        variable,
        indicator: acceptHostColon(parser) ? parseHostVariable(parser) : undefined,
      });
    } else {
      parts.push({ kind: 'token', token: parser.advance() });
    }
  }
  return label;
}

export function parseExec(parser: Parser, verb: Token): Body<ExecStatement> {
  const language = parser.expectWord(WANTED.name).value;
  try {
    if (language === 'CICS' || language === 'DLI')
      return parser.allowingWholeTables(() => parseCommand(parser, language));
    if (language !== 'SQL') throw new ParseFailure(verb, problems.unsupported(`EXEC ${language}`));
    const parts: SqlPart[] = [];
    return { kind: 'exec-sql', parts, label: parseSqlParts(parser, parts) };
  } finally {
    while (!atBlockEnd(parser)) parser.advance();
    if (!parser.accept('END-EXEC')) parser.report(verb, parser.unexpected('END-EXEC').problem);
  }
}

/** A cursor may name data that is declared after it, so the block is read once all data is known. */
export function parseDataDivisionExec(parser: Parser): void {
  const { program } = parser;
  parser.defer('afterLayout', () => {
    const first = parser.advance();
    const body = parseExec(parser, first);
    program.dataDivisionExecs.push({
      ...body,
      id: -1,
      paragraph: -1,
      first,
      last: parser.previous(),
      terminator: undefined,
    });
  });
  while (!atBlockEnd(parser)) parser.advance();
  parser.advance();
}
