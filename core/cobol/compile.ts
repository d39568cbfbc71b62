// The front end's entry points: source text in, a bound program and diagnostics out.
import type { SourceFile } from '../text/source-file.ts';
import { settleStorage } from './binder/storage.ts';
import type { Compilation, Preprocessed, SourceOptions } from './model/index.ts';
import { parseDataEntries } from './parser/data-division.ts';
import { parseEnvironmentDivision } from './parser/environment.ts';
import { Parser } from './parser/parser.ts';
import { joinPlaceholders } from './parser/placeholders.ts';
import { parseProcedures } from './parser/procedure-division.ts';
import { createProgram, parsePrograms } from './parser/program.ts';
import { preprocess } from './source/preprocess.ts';
import { memberName } from './source/words.ts';

/** The parser starts in a program that is named after the member and holds whatever lies outside any real one. */
function start(source: SourceFile, options: SourceOptions, preprocessed: Preprocessed): Parser {
  const { tokens, inclusions, compilerOptions, format, diagnostics } = preprocessed;
  const compilation: Compilation = {
    source,
    dialect: options.dialect ?? 'ibm',
    format,
    compilerOptions,
    tokens,
    inclusions,
    programs: [],
    items: [],
    areas: [],
    files: [],
    mentions: [],
    diagnostics: [...diagnostics],
  };
  const name = memberName(source.path);
  return new Parser(compilation, (token) =>
    createProgram(compilation, { kind: 'program', first: token, nameToken: token, name, parent: undefined }),
  );
}

/** Never throws on bad source: what cannot be read becomes a diagnostic and an opaque statement or incomplete item. */
export function compile(source: SourceFile, options: SourceOptions = {}): Compilation {
  const parser = start(source, options, preprocess(source, options));
  // The starting program is not part of the result, so neither is its RETURN-CODE.
  parser.compilation.items.length = 0;
  parser.compilation.areas.length = 0;
  parsePrograms(parser);
  return parser.compilation;
}

/**
 * Binds a copybook on its own, as the one program of the result. Entries below level 01 go under a FILLER record, and
 * names that the including program would declare raise no errors.
 */
export function compileCopybook(source: SourceFile, options: SourceOptions = {}): Compilation {
  const preprocessed = preprocess(source, options);
  const parser = start(source, options, { ...preprocessed, tokens: joinPlaceholders(preprocessed.tokens) });
  parser.compilation.programs.push(parser.program);
  const opening = parser.tokens.find((token) => token.kind !== 'missing') ?? parser.token;
  const afterExec = opening.value === 'EXEC' && parser.tokens.some((token) => token.kind === 'picture');
  const isLevel = opening.kind === 'number' && !['', 'SECTION'].includes(parser.peek(1).value.replace('.', ''));
  const holdsData = isLevel || afterExec || ['FD', 'SD', 'FILE', 'WORKING-STORAGE', 'LINKAGE'].includes(opening.value);
  if (opening.value === 'SELECT') parseEnvironmentDivision(parser);
  if (opening.value === 'FD' || opening.value === 'SD') parser.scope.missingDeclarations = true;
  if (holdsData) parseDataEntries(parser, 'working-storage', true);
  parser.scope.missingDeclarations = true;
  parser.scope.procedures.missingCode = true;
  settleStorage(parser);
  parseProcedures(parser);
  return parser.compilation;
}
