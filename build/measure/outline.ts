// Reports how many of the parser's paragraphs the tree-sitter outline has: npx tsx build/measure/outline.ts DIR...
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { memberOf } from '../../core/mainframe/classify.ts';
import { createCodebase } from '../../core/mainframe/codebase-create.ts';
import type { Codebase } from '../../core/mainframe/codebase.ts';
import type { OutlineNode, Syntax } from '../../core/syntax/model.ts';
import { loadSyntax } from '../../core/syntax/syntax.ts';
import { decodeSource, MAX_SOURCE_BYTES } from '../../core/text/decode.ts';
import { isBinary } from '../../core/text/detect-encoding.ts';

const TARGET = 0.99;

function readFolder(folder: string): Codebase {
  const read = (path: string): Uint8Array => readFileSync(join(folder, path));
  const members = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .flatMap((path) => {
      const stats = statSync(join(folder, path), { throwIfNoEntry: false });
      const bytes = stats?.isFile() && stats.size <= MAX_SOURCE_BYTES ? read(path) : undefined;
      return bytes && !isBinary(bytes) ? memberOf(decodeSource(path.replaceAll('\\', '/'), bytes).source) : [];
    });
  return createCodebase({ members, read });
}

function paragraphLines(nodes: readonly OutlineNode[]): number[] {
  return nodes.flatMap((node) => (node.kind === 'paragraph' ? node.line : paragraphLines(node.children)));
}

/** A paragraph that a COPY brings in is looked for in its copybook's outline. */
function measure(codebase: Codebase, syntax: Syntax): { found: number; total: number } {
  const outlines = new Map<string, Set<number>>();
  let found = 0;
  let total = 0;
  for (const member of codebase.members.filter(({ kind }) => kind === 'program')) {
    for (const { nameToken } of codebase.compile(member.path).programs.flatMap(({ paragraphs }) => paragraphs)) {
      if (!nameToken) continue;
      const { source, line, text } = nameToken;
      const lines = outlines.get(source.path) ?? new Set(paragraphLines(syntax.outline(source).nodes));
      outlines.set(source.path, lines);
      total++;
      if (lines.has(line)) found++;
      else console.error(`not in the outline: ${source.path}:${line} ${text}`);
    }
  }
  return { found, total };
}

const syntax = await loadSyntax(readFileSync(new URL('../../core/syntax/grammar/cobol.wasm.br', import.meta.url)));
const folders = process.argv.length > 2 ? process.argv.slice(2) : ['fixtures/sample'];
for (const folder of folders) {
  const { found, total } = measure(readFolder(folder), syntax);
  console.log(`${folder}: ${found} of ${total} paragraphs (${((100 * found) / total).toFixed(2)}%)`);
  if (!(found / total >= TARGET)) process.exitCode = 1;
}
