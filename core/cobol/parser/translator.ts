// Adds what the CICS and DL/I translators add to a program before the compiler sees it.
import { createArea, createItem } from '../binder/items.ts';
import type { DataItem, DataSection } from '../model/index.ts';
import { parsePicture } from '../picture.ts';
import { builtinMember } from '../source/builtins/index.ts';
import { preprocess } from '../source/preprocess.ts';
import { wordOf } from './cursor.ts';
import { parseDataEntries } from './data-division.ts';
import type { Parser } from './parser.ts';

const tokensByMember = new Map<string, Parser['tokens']>();

function include(parser: Parser, name: string, section: DataSection): void {
  const source = builtinMember(name);
  if (!source) throw new Error(`The built-in member ${name} is absent.`);
  const tokens = tokensByMember.get(name) ?? preprocess(source, {}).tokens;
  tokensByMember.set(name, tokens);
  parser.elsewhere(tokens, 0, () => parseDataEntries(parser, section, true));
}

/** The languages of the EXEC blocks in the PROCEDURE DIVISION that starts here. Naming the EIB counts as CICS. */
function languagesAhead(parser: Parser): Set<string> {
  const { tokens } = parser;
  const languages = new Set<string>();
  for (let position = parser.position; position < tokens.length - 1; position++) {
    const word = wordOf(tokens[position]);
    if (word === 'PROGRAM-ID') break;
    if (word === 'EXEC') languages.add(wordOf(tokens[position + 1]));
    else if (word === 'EIBCALEN' || word === 'DFHEIBLK' || word === 'EIBAID') languages.add('CICS');
  }
  return languages;
}

function addCommarea(parser: Parser): void {
  const { compilation, program } = parser;
  const area = createArea(compilation, program.areas, 'linkage');
  const head = { first: program.nameToken, level: 1, name: 'DFHCOMMAREA', nameToken: undefined, area };
  const item = createItem(compilation, { ...head, section: 'linkage' });
  item.picture = parsePicture('X');
  // A missing copybook may hold the real declaration.
  item.incomplete = parser.scope.missingDeclarations;
  area.records.push(item);
  program.records.push(item);
  parser.declare(item);
}

/** Call at the end of the DATA DIVISION. */
export function addTranslatorData(parser: Parser): void {
  const { scope, program } = parser;
  const languages = languagesAhead(parser);
  program.usesCics = languages.has('CICS');
  if (program.usesCics && !scope.declares('EIBCALEN')) include(parser, 'DFHEIBLK', 'linkage');
  if (program.usesCics && !scope.declares('DFHCOMMAREA')) addCommarea(parser);
  if (languages.has('DLI') && !scope.declares('DIBSTAT')) include(parser, 'DLIDIB', 'working-storage');
}

/** The parameters of a CICS program that has no USING. */
export function translatorParameters(parser: Parser): DataItem[] {
  return ['DFHEIBLK', 'DFHCOMMAREA'].flatMap((name) =>
    parser.program.records.filter((record) => record.name === name && record.section === 'linkage'),
  );
}
