// Recognises the headers that divide a program, which are also where reading resumes after an error.
import { wordSet } from '../reserved.ts';
import type { Parser } from './parser.ts';

const UNIT_PARAGRAPHS = wordSet('PROGRAM-ID FUNCTION-ID CLASS-ID INTERFACE-ID METHOD-ID');
const UNIT_ENDS = wordSet('PROGRAM FUNCTION CLASS INTERFACE METHOD FACTORY OBJECT');
const ENVIRONMENT_PARAGRAPHS = wordSet(
  'SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES REPOSITORY FILE-CONTROL I-O-CONTROL',
);

export function atUnitParagraph(parser: Parser): boolean {
  if (UNIT_PARAGRAPHS.has(parser.word)) return true;
  const part = (parser.at('FACTORY') || parser.at('OBJECT')) && parser.peek(1).kind === 'period';
  return part && parser.program.kind === 'class';
}

export function atUnitStart(parser: Parser): boolean {
  return parser.atPair('IDENTIFICATION', 'DIVISION') || parser.atPair('ID', 'DIVISION') || atUnitParagraph(parser);
}

export function atUnitEnd(parser: Parser): boolean {
  return parser.atKind('end') || (parser.at('END') && UNIT_ENDS.has(parser.wordAt(1)));
}

export function atUnitBoundary(parser: Parser): boolean {
  return atUnitEnd(parser) || atUnitStart(parser);
}

export function atDivision(parser: Parser): boolean {
  return parser.wordAt(1) === 'DIVISION' || atUnitBoundary(parser);
}

/** A division, section or paragraph header of the first three divisions, or a missing copybook that may hold one. */
export function atHeader(parser: Parser): boolean {
  if (parser.atKind('missing') || ENVIRONMENT_PARAGRAPHS.has(parser.word)) return true;
  return parser.wordAt(1) === 'SECTION' || atDivision(parser);
}

export function skipToHeader(parser: Parser): void {
  while (!atHeader(parser)) parser.advance();
}
