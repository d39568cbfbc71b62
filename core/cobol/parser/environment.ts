// The ENVIRONMENT DIVISION.
import { WANTED } from '../messages.ts';
import { parseInputOutputControl, parseSelect } from './file-control.ts';
import { atDivision, skipToHeader } from './headers.ts';
import type { Parser } from './parser.ts';
import { parseComputerParagraph, parseRepository, parseSpecialNames } from './special-names.ts';

const PARAGRAPHS: ReadonlyMap<string, (parser: Parser) => void> = new Map([
  ['SOURCE-COMPUTER', skipToHeader],
  ['OBJECT-COMPUTER', parseComputerParagraph],
  ['SPECIAL-NAMES', parseSpecialNames],
  ['REPOSITORY', parseRepository],
  ['FILE-CONTROL', () => undefined],
  ['I-O-CONTROL', parseInputOutputControl],
]);

function parsePart(parser: Parser): void {
  const paragraph = PARAGRAPHS.get(parser.word);
  if (paragraph) {
    parser.advance();
    parser.assumePeriod();
    paragraph(parser);
  } else if (parser.at('SELECT')) {
    parseSelect(parser);
  } else if (parser.atKind('missing')) {
    parser.advance();
    parser.scope.missingDeclarations = true;
  } else if (parser.acceptPair('CONFIGURATION', 'SECTION') || parser.acceptPair('INPUT-OUTPUT', 'SECTION')) {
    parser.assumePeriod();
  } else if (!parser.acceptPeriod()) {
    throw parser.unexpected(WANTED.division);
  }
}

function atDataSection(parser: Parser): boolean {
  return parser.wordAt(1) === 'SECTION' && !parser.at('CONFIGURATION') && !parser.at('INPUT-OUTPUT');
}

export function parseEnvironmentDivision(parser: Parser): void {
  if (parser.acceptPair('ENVIRONMENT', 'DIVISION')) parser.assumePeriod();
  while (!atDivision(parser) && !atDataSection(parser)) parser.entry(() => parsePart(parser));
}
