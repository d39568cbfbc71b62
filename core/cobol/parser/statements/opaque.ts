// Statements that have no model, and recovery from ones that cannot be read.
import { problems } from '../../messages.ts';
import type { DataReference, Handlers, OpaqueStatement, Statement, Token } from '../../model/index.ts';
import { forEachStatement } from '../../walk.ts';
import { ParseFailure, wordOf } from '../cursor.ts';
import { wholeItem } from '../expressions.ts';
import { atUnitBoundary } from '../headers.ts';
import { atLooseHeader, atSymbolOf, lookUp, parseProcedureName, parseQualifiedName } from '../names.ts';
import type { Parser } from '../parser.ts';
import { atStatement, type Body, isTerminator, parseBlock } from '../statement.ts';
import { parseHandlers, phraseAt, wordAhead } from './handlers.ts';

function atStatementBoundary(parser: Parser): boolean {
  if (parser.atSentenceEnd() || atStatement(parser) || atLooseHeader(parser) || atUnitBoundary(parser)) return true;
  return parser.at('ELSE') || parser.at('WHEN') || isTerminator(parser.word) || phraseAt(parser) !== undefined;
}

/** Takes one token or name, noting any data that it refers to. */
function takeText(parser: Parser, references: DataReference[]): void {
  const first = parser.token;
  if (!atSymbolOf(parser, 'item')) {
    if (atSymbolOf(parser, 'file')) parser.mention(first, parser.scope.candidates(parser.word)[0]);
    parser.advance();
    return;
  }
  try {
    const item = lookUp(parser, parseQualifiedName(parser), 'item');
    if (item) references.push(wholeItem(item, first, parser.previous()));
  } catch (error) {
    // The statement is opaque already, so an ambiguous name in it changes nothing.
    if (!(error instanceof ParseFailure)) throw error;
  }
}

function takeRest(parser: Parser, references: DataReference[]): void {
  while (!atStatementBoundary(parser)) takeText(parser, references);
}

export function parseUnsupported(parser: Parser, token: Token): Body<OpaqueStatement> {
  const markup = token.value === 'XML' || token.value === 'JSON';
  const verb = markup ? `${token.value} ${parser.advance().value}` : token.value;
  const references: DataReference[] = [];
  for (;;) {
    while (!atStatementBoundary(parser) && !parser.at('PROCESSING')) takeText(parser, references);
    if (parser.accept('PROCESSING')) {
      parser.skip('PROCEDURE', 'IS');
      parseProcedureName(parser);
      if (parser.accept('THRU', 'THROUGH')) parseProcedureName(parser);
    } else if (markup && (parser.at('SUPPRESS') || (parser.at('WHEN') && wordAhead(parser, `END-${token.value}`)))) {
      parser.advance();
    } else {
      break;
    }
  }
  const problem = problems.unsupported(verb);
  parser.report(token, problem, 'info');
  const handlers = markup ? parseHandlers(parser, token.value, 'exception') : undefined;
  return { kind: 'opaque', cause: 'unsupported', verb, reason: problem.message, references, handlers };
}

/** The outermost of the statements that were read inside statement `id` before it failed. */
function finishedInside(parser: Parser, id: number): Statement[] {
  const { statements } = parser.program;
  const outermost: Statement[] = [];
  for (let next = id + 1; next < statements.length;) {
    outermost.push(statements[next]);
    forEachStatement([statements[next]], () => next++);
  }
  return outermost;
}

function atOwnPhrase(parser: Parser, verb: string): boolean {
  if (verb === 'IF') return parser.at('ELSE');
  if (verb === 'EVALUATE' || verb === 'SEARCH') return parser.at('WHEN') || phraseAt(parser)?.kind === 'at-end';
  const phrase = phraseAt(parser);
  return phrase !== undefined && !parser.openHandlers.includes(phrase.kind);
}

/** Keeps the statements under a failed one. The first phrase's go in one block, and all later ones' in the other. */
function recoverBlocks(
  parser: Parser,
  verb: string,
  inline: boolean,
  id: number,
  references: DataReference[],
): Handlers | undefined {
  const on = finishedInside(parser, id);
  const notOn: Statement[] = [];
  if (verb === 'IF' || verb === 'EVALUATE' || verb === 'SEARCH' || inline)
    on.push(...parseBlock(parser, parser.token).statements);
  while (atOwnPhrase(parser, verb)) {
    parser.moveTo(parser.position + (phraseAt(parser)?.length ?? 1));
    takeRest(parser, references);
    (on.length === 0 ? on : notOn).push(...parseBlock(parser, parser.token).statements);
    if (verb === 'IF') break;
  }
  const [first, second] = [on, notOn].map((statements) => {
    const last = statements.at(-1)?.last;
    return last && { first: statements[0].first, last, statements };
  });
  return first || inline ? { kind: 'exception', on: first, notOn: second } : undefined;
}

/** Goes on from where the statement that starts at token position `start` failed. */
export function recover(parser: Parser, failure: ParseFailure, start: number, id: number): Body<OpaqueStatement> {
  const verb = wordOf(parser.tokens[start]);
  const references: DataReference[] = [];
  const failedAt = parser.position;
  let handlers: Handlers | undefined;
  if (failure.problem.code === 'limit' && failure.token === parser.tokens[start]) {
    while (!parser.atSentenceEnd()) parser.advance();
  } else {
    // The names before the failure have their mentions already, so they are read again only as references.
    const mentions = parser.compilation.mentions.length;
    parser.moveTo(start + 1);
    while (parser.position < failedAt && !atStatement(parser)) takeText(parser, references);
    parser.compilation.mentions.length = mentions;
    parser.moveTo(Math.max(failedAt, parser.position));
    takeRest(parser, references);
    const inline =
      verb === 'PERFORM' && ['UNTIL', 'VARYING', 'WITH', 'TEST'].includes(wordOf(parser.tokens[start + 1]));
    handlers = recoverBlocks(parser, verb, inline, id, references);
  }
  const cause = failure.problem.code === 'unsupported' ? 'unsupported' : 'invalid';
  return {
    kind: 'opaque',
    cause,
    verb: parser.tokens[start].text,
    reason: failure.problem.message,
    references,
    handlers,
  };
}
