// A member's outline and folds: from the index when it has them, and otherwise from the syntax layer.
import { isDamage } from '../../store/sqlite.ts';
import { unoutlinedMembers, storeOutline } from '../../store/outlines.ts';
import type { SyntaxDocument } from '../../syntax/model.ts';
import type { Document, Outline } from '../api/index.ts';
import type { Caller } from '../context.ts';
import type { FolderState } from '../folder-state.ts';
import type { Context } from '../handler.ts';
import { openDocument } from './documents.ts';
import { threadSyntax } from './syntax.ts';

const EMPTY: Outline = { nodes: [], folds: [] };
const OUTLINING = { en: 'Building outlines', ja: 'アウトラインを作成しています' };

/** The member last typed in keeps its trees, so that each keystroke parses only what it changed. */
let typing: { readonly path: string; readonly document: SyntaxDocument } | undefined;

export async function documentOutline(context: Context, request: Document): Promise<Outline> {
  const { source, kind, unsaved } = openDocument(context, request);
  if (kind !== 'program' && kind !== 'copybook') return EMPTY;
  const stored = unsaved ? undefined : context.index.outline(source);
  if (stored) return stored;
  const syntax = await threadSyntax();
  if (typing?.path !== source.path) {
    typing?.document.close();
    typing = { path: source.path, document: syntax.openDocument() };
  }
  return typing.document.update(source, context.settings.format);
}

/** Stores the outlines that the index lacks, until cancelled. It is several times slower than the semantic pass. */
export async function fillOutlines(
  state: FolderState,
  caller: Pick<Caller, 'isCancelled' | 'progress'>,
): Promise<void> {
  const members = unoutlinedMembers(state.database);
  if (members.length === 0) return;
  const [syntax, codebase] = [await threadSyntax(), state.codebase()];
  for (const [done, member] of members.entries()) {
    if (caller.isCancelled()) return;
    caller.progress({ message: OUTLINING, done, total: members.length });
    try {
      const source = codebase.source(member.path);
      storeOutline(state.database, member, source, syntax.outline(source, codebase.sourceOptions.format));
    } catch (error) {
      // Opening the member will say what is wrong with it.
      if (isDamage(error)) throw error;
    }
  }
}
