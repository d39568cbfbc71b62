// SORT and MERGE, of files and of tables.
import { WANTED } from '../../messages.ts';
import type { Alphabet, CobolFile, DataItem, ProcedureRange, TableKey, Token } from '../../model/index.ts';
import { parseTableKey } from '../data-clauses.ts';
import { parseExpression, wholeItem } from '../expressions.ts';
import { parseKeyOf } from '../file-control.ts';
import { atDataName, atSymbolOf, parseFileName, parseItemName, parseNames, parseSymbol } from '../names.ts';
import type { Parser } from '../parser.ts';
import type { Body } from '../statement.ts';
import { parseProcedureRange } from './control.ts';

interface Order {
  readonly keys: readonly TableKey[];
  readonly collatingSequence: Alphabet | undefined;
}

/** A table may be its own key, and then no name follows ASCENDING. */
function parseOrder(parser: Parser, parseKey: () => DataItem, table?: DataItem): Order {
  const keys: TableKey[] = [];
  for (parser.skip('ON'); parser.at('ASCENDING') || parser.at('DESCENDING'); parser.skip('ON')) {
    const descending = parser.advance().value === 'DESCENDING';
    parser.skip('KEY', 'IS');
    const items = table && !atDataName(parser) ? [table] : parseNames(parser, parseKey);
    for (const item of items) keys.push({ item, descending });
  }
  // Sorting here is always stable, which is what WITH DUPLICATES asks for.
  parser.skip('WITH', 'DUPLICATES', 'IN', 'ORDER', 'COLLATING');
  if (!parser.accept('SEQUENCE')) return { keys, collatingSequence: undefined };
  parser.skip('IS');
  return { keys, collatingSequence: parseSymbol(parser, 'alphabet', WANTED.alphabetName) };
}

function parseTableSort(parser: Parser): Body {
  const first = parser.token;
  const item = parseItemName(parser);
  if (!item.occurs) throw parser.unexpected(WANTED.fileName);
  const subscripts = [];
  if (parser.acceptSymbol('(')) while (!parser.acceptSymbol(')')) subscripts.push(parseExpression(parser));
  const table = { ...wholeItem(item, first, parser.previous()), subscripts };
  const { keys, collatingSequence } = parseOrder(parser, () => parseTableKey(parser, item), item);
  return { kind: 'sort-table', table, keys: keys.length > 0 ? keys : item.occurs.keys, collatingSequence };
}

function parseEnd(parser: Parser, procedure: string, list: string): [ProcedureRange | undefined, CobolFile[]] {
  if (parser.acceptPair(procedure, 'PROCEDURE')) {
    parser.skip('IS');
    return [parseProcedureRange(parser), []];
  }
  parser.expect(list);
  return [undefined, parseNames(parser, parseFileName)];
}

export function parseSort(parser: Parser, verb: Token): Body {
  if (atSymbolOf(parser, 'item')) return parseTableSort(parser);
  const file = parseFileName(parser);
  const order = parseOrder(parser, () => parseKeyOf(parser, file));
  const [inputProcedure, using] = parseEnd(parser, 'INPUT', 'USING');
  const [outputProcedure, giving] = parseEnd(parser, 'OUTPUT', 'GIVING');
  const kind = verb.value === 'SORT' ? 'sort' : 'merge';
  return { kind, file, ...order, using, giving, inputProcedure, outputProcedure };
}
