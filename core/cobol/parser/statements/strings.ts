// STRING, UNSTRING and INSPECT.
import type {
  DataReference,
  Expression,
  InspectBounds,
  InspectMatch,
  InspectStatement,
  UnstringReceiver,
} from '../../model/index.ts';
import { wordOf } from '../cursor.ts';
import { atOperand, parseOperand, parseOperands, parseReference } from '../expressions.ts';
import { atDataName, parseNames } from '../names.ts';
import type { Parser } from '../parser.ts';
import type { Body } from '../statement.ts';
import { parseHandlers } from './handlers.ts';

const MODES: ReadonlyMap<string, InspectMatch['mode']> = new Map([
  ['CHARACTERS', 'characters'],
  ['ALL', 'all'],
  ['LEADING', 'leading'],
  ['FIRST', 'first'],
  ['TRAILING', 'trailing'],
]);

function parsePointer(parser: Parser): DataReference | undefined {
  return parser.acceptPair('WITH', 'POINTER') || parser.accept('POINTER') ? parseReference(parser) : undefined;
}

/** As in `COUNT IN item`. */
function parseNamedReceiver(parser: Parser, word: string): DataReference | undefined {
  if (!parser.accept(word)) return undefined;
  parser.skip('IN');
  return parseReference(parser);
}

export function parseString(parser: Parser): Body {
  const sources: { value: Expression; delimiter: Expression | undefined }[] = [];
  do {
    const values = parseOperands(parser);
    const delimited = parser.accept('DELIMITED');
    parser.skip('BY');
    const delimiter = delimited && !parser.accept('SIZE') ? parseOperand(parser) : undefined;
    for (const value of values) sources.push({ value, delimiter });
  } while (atOperand(parser));
  parser.expect('INTO');
  const into = parseReference(parser);
  const pointer = parsePointer(parser);
  return { kind: 'string', sources, into, pointer, handlers: parseHandlers(parser, 'STRING', 'overflow') };
}

function parseUnstringReceiver(parser: Parser): UnstringReceiver {
  const target = parseReference(parser);
  return { target, delimiterIn: parseNamedReceiver(parser, 'DELIMITER'), countIn: parseNamedReceiver(parser, 'COUNT') };
}

export function parseUnstring(parser: Parser): Body {
  const source = parseOperand(parser);
  const delimiters: { value: Expression; all: boolean }[] = [];
  if (parser.accept('DELIMITED')) {
    parser.skip('BY');
    do delimiters.push({ all: parser.accept('ALL'), value: parseOperand(parser) });
    while (parser.accept('OR'));
  }
  parser.expect('INTO');
  const receivers = parseNames(parser, parseUnstringReceiver);
  const pointer = parsePointer(parser);
  const tallying = parseNamedReceiver(parser, 'TALLYING');
  const handlers = parseHandlers(parser, 'UNSTRING', 'overflow');
  return { kind: 'unstring', source, delimiters, receivers, pointer, tallying, handlers };
}

function parseBounds(parser: Parser): InspectBounds {
  const bounds: { before: Expression | undefined; after: Expression | undefined } = {
    before: undefined,
    after: undefined,
  };
  while (parser.at('BEFORE') || parser.at('AFTER')) {
    const side = parser.advance().value === 'BEFORE' ? 'before' : 'after';
    parser.skip('INITIAL');
    bounds[side] = parseOperand(parser);
  }
  return bounds;
}

function atCounter(parser: Parser): boolean {
  return atDataName(parser) && wordOf(parser.tokens[parser.afterIdentifier(parser.position)]) === 'FOR';
}

/** Reads a run of ALL, LEADING and like phrases. One such word governs every pattern up to the next. */
function parseMatches(parser: Parser, take: (mode: InspectMatch['mode'], pattern?: Expression) => void): void {
  if (!MODES.has(parser.word)) throw parser.unexpected('ALL, LEADING, CHARACTERS');
  for (let mode = MODES.get(parser.word); mode; mode = MODES.get(parser.word)) {
    parser.advance();
    if (mode === 'characters' || parser.accept('CHARACTERS')) {
      take('characters');
      continue;
    }
    do take(mode, parseOperand(parser));
    while (!MODES.has(parser.word) && atOperand(parser) && !atCounter(parser));
  }
}

export function parseInspect(parser: Parser): Body {
  const subject = parseOperand(parser);
  const tallying: InspectStatement['tallying'][number][] = [];
  const replacing: InspectStatement['replacing'][number][] = [];
  if (parser.accept('CONVERTING')) {
    const from = parseOperand(parser);
    parser.expect('TO');
    const converting = { from, to: parseOperand(parser), ...parseBounds(parser) };
    return { kind: 'inspect', subject, tallying, replacing, converting };
  }
  if (parser.accept('TALLYING')) {
    do {
      const counter = parseReference(parser);
      parser.expect('FOR');
      parseMatches(parser, (mode, pattern) => tallying.push({ counter, mode, pattern, ...parseBounds(parser) }));
    } while (atCounter(parser));
  }
  if (tallying.length === 0 || parser.at('REPLACING')) {
    parser.expect('REPLACING');
    parseMatches(parser, (mode, pattern) => {
      parser.expect('BY');
      replacing.push({ mode, pattern, by: parseOperand(parser), ...parseBounds(parser) });
    });
  }
  return { kind: 'inspect', subject, tallying, replacing, converting: undefined };
}
