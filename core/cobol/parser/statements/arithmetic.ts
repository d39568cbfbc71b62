// ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE, and the CORRESPONDING form that MOVE shares.
import { correspondingItems } from '../../binder/corresponding.ts';
import { problems, WANTED } from '../../messages.ts';
import type {
  ArithmeticStatement,
  CorrespondingStatement,
  DataReference,
  Expression,
  Receiver,
  Token,
} from '../../model/index.ts';
import { ParseFailure } from '../cursor.ts';
import {
  binary,
  checkOperatorCount,
  parseExpression,
  parseOperand,
  parseOperands,
  parseReference,
} from '../expressions.ts';
import { parseNames } from '../names.ts';
import type { Parser } from '../parser.ts';
import type { Body } from '../statement.ts';
import { parseHandlers } from './handlers.ts';

type Verb = ArithmeticStatement['verb'];

function parseRounded(parser: Parser): Token | undefined {
  if (!parser.accept('ROUNDED')) return undefined;
  const word = parser.previous();
  const written = parser.accept('MODE');
  if (written) parser.skip('IS');
  const mode = written ? parser.expectWord() : parser.scope.defaultRounding;
  // These two modes only spell out what happens with ROUNDED and without it.
  if (!mode || mode.value === 'NEAREST-AWAY-FROM-ZERO') return word;
  if (mode.value === 'TRUNCATION') return undefined;
  throw new ParseFailure(word, problems.unsupported(`ROUNDED MODE ${mode.text}`));
}

function parseReceiver(parser: Parser): Receiver {
  return { target: parseReference(parser), rounded: parseRounded(parser) };
}

function finish(parser: Parser, verb: Verb, operator: ArithmeticStatement['operator'], value: Expression): Body {
  const receivers = parseNames(parser, parseReceiver);
  const remainder = verb === 'DIVIDE' && !operator && parser.accept('REMAINDER') ? parseReference(parser) : undefined;
  const handlers = parseHandlers(parser, verb, 'size-error');
  return { kind: 'arithmetic', verb, operator, value, receivers, remainder, handlers };
}

function parseTotal(parser: Parser, verb: Token): Expression {
  const operands = parseOperands(parser);
  checkOperatorCount(parser, operands.length);
  return operands.reduce((total, operand) => binary(total, '+', verb, operand));
}

/** The second operand, when GIVING follows it. Otherwise what follows is a list of receivers. */
function parseBeforeGiving(parser: Parser): Expression | undefined {
  const start = parser.position + (parser.at('FUNCTION') ? 1 : 0);
  if (parser.tokens[parser.afterIdentifier(start)].value !== 'GIVING') return undefined;
  const operand = parseOperand(parser);
  parser.expect('GIVING');
  return operand;
}

/** Joins two operands that the statement names in either order. The span is from the earlier to the later. */
function reversed(left: Expression, operator: '-' | '/', verb: Token, right: Expression): Expression {
  return { ...binary(left, operator, verb, right), first: right.first, last: left.last };
}

function parseGroup(parser: Parser): DataReference {
  const group = parseReference(parser);
  if (group.item.category === 'group' || group.item.undeclared) return group;
  throw new ParseFailure(group.first, problems.unexpected(WANTED.group, group.first.text));
}

export function parseCorresponding(parser: Parser, verb: CorrespondingStatement['verb']): Body {
  const from = parseGroup(parser);
  parser.expect(verb === 'SUBTRACT' ? 'FROM' : 'TO');
  const to = parseGroup(parser);
  const unknown = [from, to].find(({ item }) => item.undeclared);
  if (unknown) throw new ParseFailure(unknown.first, problems.undefinedName(unknown.first.text));
  const pairs = correspondingItems(from.item, to.item, verb !== 'MOVE').map(([source, target]) => ({
    from: { ...from, item: source },
    to: { ...to, item: target },
  }));
  if (pairs.length === 0 && !from.item.incomplete && !to.item.incomplete) {
    parser.report({ first: from.first, last: to.last }, problems.noCorresponding(), 'warning');
  }
  const rounded = parseRounded(parser);
  const handlers = verb === 'MOVE' ? undefined : parseHandlers(parser, verb, 'size-error');
  return { kind: 'corresponding', verb, from, to, pairs, rounded, handlers };
}

export function parseAdd(parser: Parser, verb: Token): Body {
  if (parser.accept('CORRESPONDING', 'CORR')) return parseCorresponding(parser, 'ADD');
  const total = parseTotal(parser, verb);
  if (parser.accept('GIVING')) return finish(parser, 'ADD', undefined, total);
  parser.expect('TO');
  const other = parseBeforeGiving(parser);
  return other ? finish(parser, 'ADD', undefined, binary(total, '+', verb, other)) : finish(parser, 'ADD', '+', total);
}

export function parseSubtract(parser: Parser, verb: Token): Body {
  if (parser.accept('CORRESPONDING', 'CORR')) return parseCorresponding(parser, 'SUBTRACT');
  const total = parseTotal(parser, verb);
  parser.expect('FROM');
  const minuend = parseBeforeGiving(parser);
  if (!minuend) return finish(parser, 'SUBTRACT', '-', total);
  return finish(parser, 'SUBTRACT', undefined, reversed(minuend, '-', verb, total));
}

export function parseMultiply(parser: Parser, verb: Token): Body {
  const factor = parseOperand(parser);
  parser.expect('BY');
  const other = parseBeforeGiving(parser);
  if (!other) return finish(parser, 'MULTIPLY', '*', factor);
  return finish(parser, 'MULTIPLY', undefined, binary(factor, '*', verb, other));
}

export function parseDivide(parser: Parser, verb: Token): Body {
  const operand = parseOperand(parser);
  const by = parser.accept('BY');
  if (!by) parser.expect('INTO');
  const other = parseBeforeGiving(parser);
  if (!other && by) throw parser.unexpected('... GIVING');
  if (!other) return finish(parser, 'DIVIDE', '/', operand);
  return finish(
    parser,
    'DIVIDE',
    undefined,
    by ? binary(operand, '/', verb, other) : reversed(other, '/', verb, operand),
  );
}

export function parseCompute(parser: Parser): Body {
  const receivers = parseNames(parser, parseReceiver);
  if (!parser.accept('EQUAL', 'EQUALS')) parser.expectSymbol('=');
  const value = parseExpression(parser);
  const handlers = parseHandlers(parser, 'COMPUTE', 'size-error');
  return { kind: 'arithmetic', verb: 'COMPUTE', operator: undefined, value, receivers, remainder: undefined, handlers };
}
