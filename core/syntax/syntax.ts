// The syntax layer: loads the tree-sitter grammar, and runs it over masked source.
import { brotliDecompressSync } from 'node:zlib';
import { Language, Parser } from 'web-tree-sitter';
import { lex } from '../cobol/source/lexer.ts';
import type { SourceFormat } from '../cobol/source/preprocessed.ts';
import { InputError } from '../text/diagnostic.ts';
import { lineLocation } from '../text/location.ts';
import type { SourceFile } from '../text/source-file.ts';
import { maskUnit } from './mask.ts';
import type { Outline, StructuralQuery, Syntax, SyntaxDocument } from './model.ts';
import { OutlineBuilder } from './outline.ts';
import { compileQuery, MatchCollector } from './search.ts';
import { type Deadline, UnitParser } from './unit-parser.ts';
import { unitsOf } from './units.ts';

/** For one file. The largest real programs take a few seconds. */
const TIME_LIMIT_MS = 30_000;

function deadlineFor({ path }: SourceFile, limit: number): Deadline {
  const end = performance.now() + limit;
  return {
    hasPassed: () => performance.now() >= end,
    fail() {
      const message = {
        en: `The structure of ${path} could not be read within ${limit / 1000} seconds.`,
        ja: `${path} の構文構造を ${limit / 1000} 秒以内に読み取れませんでした。`,
      };
      throw new InputError('syntax-timeout', message, lineLocation(path, 1));
    },
  };
}

function openDocument(parser: Parser, limit: number): SyntaxDocument {
  const parsers: UnitParser[] = [];
  return {
    update(source: SourceFile, format?: SourceFormat): Outline {
      const deadline = deadlineFor(source, limit);
      const units = unitsOf(lex(source, { format }));
      for (const spare of parsers.splice(units.length)) spare.close();
      const outline = new OutlineBuilder();
      for (const [index, unit] of units.entries()) {
        parsers[index] ??= new UnitParser(parser);
        outline.add(unit, parsers[index].parse(maskUnit(unit), deadline));
      }
      return outline.finish();
    },
    close(): void {
      for (const each of parsers.splice(0)) each.close();
    },
  };
}

function openQuery(parser: Parser, language: Language, text: string, limit: number): StructuralQuery {
  const query = compileQuery(language, text);
  return {
    search(source, format) {
      const deadline = deadlineFor(source, limit);
      const lexed = lex(source, { format });
      const collector = new MatchCollector();
      for (const unit of unitsOf(lexed)) {
        const unitParser = new UnitParser(parser);
        try {
          collector.add(query, unitParser.parse(maskUnit(unit), deadline), deadline);
        } finally {
          unitParser.close();
        }
      }
      return collector.finish(lexed.tokens);
    },
    close: () => query.delete(),
  };
}

let runtime: Promise<void> | undefined;

/** `grammar` is the content of grammar/cobol.wasm.br. Load it once in each thread. */
export async function loadSyntax(grammar: Uint8Array, timeLimit = TIME_LIMIT_MS): Promise<Syntax> {
  await (runtime ??= Parser.init());
  const language = await Language.load(brotliDecompressSync(grammar));
  const parser = new Parser().setLanguage(language);
  return {
    outline(source, format) {
      const document = openDocument(parser, timeLimit);
      try {
        return document.update(source, format);
      } finally {
        document.close();
      }
    },
    openDocument: () => openDocument(parser, timeLimit),
    compileQuery: (query) => openQuery(parser, language, query, timeLimit),
  };
}
