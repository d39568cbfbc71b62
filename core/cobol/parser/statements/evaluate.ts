// EVALUATE, with each WHEN phrase spelled out as a condition on the subjects.
import type { Block, Condition, Expression, Token, WhenBranch, WhenPhrase } from '../../model/index.ts';
import {
  atConditionStart,
  atPredicate,
  combination,
  continueCondition,
  negation,
  parseCondition,
  relation,
} from '../conditions.ts';
import { checkOperatorCount, parseExpression } from '../expressions.ts';
import type { Parser } from '../parser.ts';
import { type Body, parseBlock } from '../statement.ts';

type Truth = Condition | boolean;

type Subject = { readonly value: Expression } | { readonly truth: Truth };

function parseConstantTruth(parser: Parser): boolean | undefined {
  if (parser.accept('TRUE')) return true;
  return parser.accept('FALSE') ? false : undefined;
}

function parseSubject(parser: Parser): Subject {
  const constant = parseConstantTruth(parser);
  if (constant !== undefined) return { truth: constant };
  if (atConditionStart(parser)) return { truth: parseCondition(parser) };
  const first = parser.token;
  const value = parseExpression(parser);
  return atPredicate(parser) ? { truth: continueCondition(parser, value, first) } : { value };
}

function sameTruth(left: Truth, right: Truth): Truth {
  if (typeof left === 'boolean') return typeof right === 'boolean' ? left === right : sameTruth(right, left);
  if (typeof right === 'boolean') return right ? left : negation(left);
  return combination('or', combination('and', left, right), combination('and', negation(left), negation(right)));
}

function both(left: Truth, right: Truth): Truth {
  if (typeof left === 'boolean') return left && right;
  if (typeof right === 'boolean') return right && left;
  return combination('and', left, right);
}

function parseValueObject(parser: Parser, subject: Expression): Condition {
  if (atPredicate(parser, false)) return parseCondition(parser, subject);
  const first = parser.token;
  const negated = parser.accept('NOT');
  const compare = (operator: '=' | '>=' | '<=', value: Expression, at: Token): Condition =>
    relation(subject, { first: at, last: at, operator }, value, value);
  const from = parseExpression(parser);
  const thru = parser.token;
  const test = parser.accept('THRU', 'THROUGH')
    ? combination('and', compare('>=', from, thru), compare('<=', parseExpression(parser), thru))
    : compare('=', from, first);
  return negated ? negation(test, first) : test;
}

function parseObject(parser: Parser, subject: Subject): Truth {
  if (parser.accept('ANY')) return true;
  if ('value' in subject) return parseValueObject(parser, subject.value);
  return sameTruth(subject.truth, parseConstantTruth(parser) ?? parseCondition(parser));
}

function parsePhrase(parser: Parser, subjects: readonly Subject[]): WhenPhrase {
  const first = parser.advance();
  let condition: Truth = true;
  subjects.forEach((subject, position) => {
    if (position > 0) parser.expect('ALSO');
    condition = both(condition, parseObject(parser, subject));
  });
  return { first, last: parser.previous(), condition };
}

export function parseEvaluate(parser: Parser): Body {
  const subjects = [parseSubject(parser)];
  while (parser.accept('ALSO')) checkOperatorCount(parser, subjects.push(parseSubject(parser)));
  if (!parser.at('WHEN')) throw parser.unexpected('WHEN');
  const atPhrase = (): boolean => parser.at('WHEN') && parser.wordAt(1) !== 'OTHER';
  const branches: WhenBranch[] = [];
  let other: Block | undefined;
  while (atPhrase()) {
    const phrases: WhenPhrase[] = [];
    while (atPhrase()) phrases.push(parsePhrase(parser, subjects));
    // Phrases directly before WHEN OTHER share its body, which they reach by not being listed.
    if (parser.atPair('WHEN', 'OTHER')) break;
    branches.push({ phrases, body: parseBlock(parser, phrases[0].first) });
  }
  const first = parser.token;
  if (parser.acceptPair('WHEN', 'OTHER')) other = parseBlock(parser, first);
  const values = subjects.flatMap((subject) => ('value' in subject ? [subject.value] : []));
  return { kind: 'evaluate', subjects: values, branches, other };
}
