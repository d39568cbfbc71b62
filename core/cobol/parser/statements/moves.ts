// MOVE, INITIALIZE, SET, and storage allocation.
import { problems, WANTED } from '../../messages.ts';
import type { Category, DataReference, Expression, Mnemonic, RegisterOf, SetStatement } from '../../model/index.ts';
import { parseNamedCondition } from '../conditions.ts';
import { ParseFailure, wordOf } from '../cursor.ts';
import {
  atRegisterOf,
  parseExpression,
  parseOperand,
  parseReference,
  parseReferences,
  parseRegisterOf,
} from '../expressions.ts';
import { atDataName, atSymbolOf, parseNames, parseSymbol } from '../names.ts';
import type { Parser } from '../parser.ts';
import type { Body } from '../statement.ts';
import { parseCorresponding } from './arithmetic.ts';

const CATEGORIES: ReadonlyMap<string, Category> = new Map([
  ['ALPHABETIC', 'alphabetic'],
  ['ALPHANUMERIC', 'alphanumeric'],
  ['ALPHANUMERIC-EDITED', 'alphanumeric-edited'],
  ['NUMERIC', 'numeric'],
  ['NUMERIC-EDITED', 'numeric-edited'],
  ['NATIONAL', 'national'],
  ['NATIONAL-EDITED', 'national-edited'],
  ['DBCS', 'dbcs'],
  ['EGCS', 'dbcs'],
]);

export function parseMove(parser: Parser): Body {
  if (parser.accept('CORRESPONDING', 'CORR')) return parseCorresponding(parser, 'MOVE');
  const value = parseOperand(parser);
  parser.expect('TO');
  return { kind: 'move', value, targets: parseReferences(parser) };
}

function parseCategories(parser: Parser): Category[] {
  const categories: Category[] = [];
  for (let category = CATEGORIES.get(parser.word); category; category = CATEGORIES.get(parser.word)) {
    categories.push(category);
    parser.advance();
  }
  return categories;
}

export function parseInitialize(parser: Parser): Body {
  const targets = parseReferences(parser);
  parser.skip('WITH');
  const withFiller = parser.accept('FILLER');
  const valued = parser.accept('ALL') ? 'all' : parseCategories(parser);
  const toValue = parser.acceptPair('TO', 'VALUE') || parser.accept('VALUE') ? valued : undefined;
  const replacing: { category: Category; value: Expression }[] = [];
  if (parser.acceptPair('THEN', 'REPLACING') || parser.accept('REPLACING')) {
    do {
      const categories = parseCategories(parser);
      if (categories.length === 0) throw parser.unexpected('ALPHANUMERIC, NUMERIC, ...');
      parser.skip('DATA');
      parser.expect('BY');
      const value = parseOperand(parser);
      replacing.push(...categories.map((category) => ({ category, value })));
    } while (CATEGORIES.has(parser.word));
  }
  parser.skip('THEN', 'TO');
  return { kind: 'initialize', targets, replacing, withFiller, toValue, toDefault: parser.accept('DEFAULT') };
}

function parseSwitches(parser: Parser): Body {
  const settings: { mnemonic: Mnemonic; on: boolean }[] = [];
  while (atSymbolOf(parser, 'mnemonic')) {
    const mnemonics = parseNames(parser, () => parseSymbol(parser, 'mnemonic', WANTED.name));
    parser.expect('TO');
    const on = parser.accept('ON');
    if (!on) parser.expect('OFF');
    settings.push(...mnemonics.map((mnemonic) => ({ mnemonic, on })));
  }
  return { kind: 'set-switch', settings };
}

/** Whether the first TO ahead is followed by TRUE or FALSE. */
function setsTruth(parser: Parser): boolean {
  let position = parser.position;
  while (parser.tokens[position].kind === 'word' && !['TO', 'UP', 'DOWN'].includes(parser.tokens[position].value)) {
    position = parser.afterIdentifier(position);
  }
  const next = parser.tokens[Math.min(position + 1, parser.tokens.length - 1)];
  return wordOf(parser.tokens[position]) === 'TO' && ['TRUE', 'FALSE'].includes(wordOf(next));
}

function parseAddressables(parser: Parser): (DataReference | RegisterOf)[] {
  const targets: (DataReference | RegisterOf)[] = [];
  do targets.push(atRegisterOf(parser) ? parseRegisterOf(parser) : parseReference(parser));
  while (atDataName(parser) || atRegisterOf(parser));
  return targets;
}

export function parseSet(parser: Parser): Body {
  if (parser.at('ENVIRONMENT')) throw new ParseFailure(parser.token, problems.unsupported('SET ENVIRONMENT'));
  if (atSymbolOf(parser, 'mnemonic')) return parseSwitches(parser);
  if (setsTruth(parser)) {
    const conditions = parseNames(parser, parseNamedCondition);
    parser.expect('TO');
    return { kind: 'set-condition', conditions, value: parser.advance().value === 'TRUE' };
  }
  const targets = parseAddressables(parser);
  let mode: SetStatement['mode'] = 'to';
  if (parser.acceptPair('UP', 'BY')) mode = 'up';
  else if (parser.acceptPair('DOWN', 'BY')) mode = 'down';
  else parser.expect('TO');
  if (!atDataName(parser) && parser.accept('ENTRY')) mode = 'entry';
  if (parser.at('SELF')) throw new ParseFailure(parser.token, problems.unsupported('SET ... TO SELF'));
  return { kind: 'set', targets, mode, value: parseExpression(parser) };
}

export function parseAllocate(parser: Parser): Body {
  const operand = parseExpression(parser);
  const counted = parser.accept('CHARACTERS');
  if (!counted && operand.kind !== 'reference') throw parser.unexpected('CHARACTERS');
  const initialized = parser.accept('INITIALIZED');
  if (parser.accept('LOC')) parser.advance();
  return {
    kind: 'allocate',
    record: !counted && operand.kind === 'reference' ? operand : undefined,
    characters: counted ? operand : undefined,
    initialized,
    returning: parser.accept('RETURNING') ? parseReference(parser) : undefined,
  };
}

export function parseFree(parser: Parser): Body {
  return { kind: 'free', targets: parseAddressables(parser) };
}
