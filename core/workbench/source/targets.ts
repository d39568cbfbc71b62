// Works out what the name at a position stands for: a symbol of a bound program, or another member.
import { nodeId, type NodeKind } from '../../analysis/system/facts.ts';
import { locate } from '../../cobol/locate.ts';
import type { Compilation, Inclusion, Mention, Token } from '../../cobol/model/index.ts';
import { memberName } from '../../cobol/source/words.ts';
import { lineLocation, type Location } from '../../text/location.ts';
import type { Position } from '../api/index.ts';
import type { Context } from '../handler.ts';
import { compileDocument, linesOf, offsetOf, openDocument, type OpenDocument } from './documents.ts';

export interface SymbolTarget {
  readonly kind: 'symbol';
  readonly document: OpenDocument;
  readonly compilation: Compilation;
  readonly mention: Mention;
}

/** A node of the system graph, such as a copybook or a called program. */
export interface NodeTarget {
  readonly kind: 'node';
  readonly id: string;
  readonly range: Location;
  readonly definitions: readonly Location[];
}

export type Target = SymbolTarget | NodeTarget;

/** How many of a copybook's users are tried for one that binds the name, before the copybook is bound alone. */
const USERS_TRIED = 3;

const NAMED_NODES: readonly NodeKind[] = ['program', 'procedure', 'map', 'transaction', 'copybook', 'table'];

/** A caret just after a word is on that word, unless another starts there. */
function at<Thing>(
  things: readonly Thing[],
  tokenOf: (thing: Thing) => Token,
  path: string,
  offset: number,
): Thing | undefined {
  const touching = things.filter((thing) => {
    const { start, end, source } = tokenOf(thing);
    return start <= offset && offset <= end && source.path === path;
  });
  return touching.find((thing) => offset < tokenOf(thing).end) ?? touching[0];
}

function namedNode(context: Context, name: string, range: Location): NodeTarget | undefined {
  for (const id of NAMED_NODES.map((kind) => nodeId(kind, name))) {
    const definitions = context.index.facts.definitions(id).map(({ file, line }) => lineLocation(file, line));
    if (definitions.length > 0) return { kind: 'node', id, range, definitions };
  }
  const entry = context.codebase.program(name);
  return entry && { kind: 'node', id: nodeId('program', name), range, definitions: [locate(entry.nameToken)] };
}

function copiedNode({ name, nameToken, member }: Inclusion): NodeTarget {
  const definitions = member ? [lineLocation(member.path, 1)] : [];
  return { kind: 'node', id: nodeId('copybook', name), range: locate(nameToken), definitions };
}

function targetIn(
  context: Context,
  document: OpenDocument,
  compilation: Compilation,
  offset: number,
): Target | undefined {
  const { path } = document.source;
  const mention = at(compilation.mentions, ({ token }) => token, path, offset);
  if (mention) return { kind: 'symbol', document, compilation, mention };
  const inclusion = at(compilation.inclusions, ({ nameToken }) => nameToken, path, offset);
  if (inclusion) return copiedNode(inclusion);
  const token = at(compilation.tokens, (each) => each, path, offset);
  const namesMember = token?.kind === 'string' || compilation.programs.some(({ nameToken }) => nameToken === token);
  return token && namesMember ? namedNode(context, token.value.trim(), locate(token)) : undefined;
}

/** In JCL and the like, any word that is a member's name leads to it. */
function wordTarget(context: Context, { source }: OpenDocument, { line, column }: Position): Target | undefined {
  for (const { 0: word, index } of (linesOf(source)[line - 1] ?? '').matchAll(/[\p{L}\p{N}@#$_-]+/gu)) {
    const range = { file: source.path, line, column: index + 1, endLine: line, endColumn: index + word.length + 1 };
    if (range.column <= column && column <= range.endColumn) return namedNode(context, word, range);
  }
  return undefined;
}

export function targetAt(context: Context, position: Position): Target | undefined {
  const document = openDocument(context, position);
  const { source, kind, unsaved } = document;
  const offset = offsetOf(source, position);
  // Offsets and the names that a copybook leaves undeclared come from the program around it.
  const users = kind === 'copybook' && !unsaved ? context.index.usersOf(memberName(source.path)) : [];
  for (const user of users.slice(0, USERS_TRIED)) {
    const target = targetIn(context, document, context.codebase.compile(user), offset);
    if (target) return target;
  }
  const compilation = compileDocument(context, document);
  return compilation ? targetIn(context, document, compilation, offset) : wordTarget(context, document, position);
}

export function definitionsOf(target: Target): readonly Location[] {
  if (target.kind === 'node') return target.definitions;
  const { symbol } = target.mention;
  return symbol.nameToken && !(symbol.kind === 'item' && symbol.undeclared) ? [locate(symbol.nameToken)] : [];
}
