// Go to definition and find references, from the cursor of the active editor.
import type { EditorView } from '@codemirror/view';
import { create } from 'zustand';
import { request } from '../client/connection.ts';
import type { Position } from '../client/types.ts';
import { showView } from '../frame/contribution.tsx';
import { activeTab } from '../state/layout.ts';
import { fileOfTab, openLocation, type Place } from '../state/navigation.ts';
import { notify, showMenu } from '../state/overlays.ts';
import { codeArea } from './appearance.ts';
import { positionAt } from './cursor.ts';
import { offsetsOf } from './positions.ts';

export interface Editor {
  readonly file: string;
  readonly view: EditorView;
}

export const editorViews = new Map<string, EditorView>();

/** Where the references panel's question was asked. */
export const useReferences = create<{ readonly position?: Position }>(() => ({}));

export function activeEditor(): Editor | undefined {
  const file = fileOfTab(activeTab());
  const view = file === undefined ? undefined : editorViews.get(file);
  return file !== undefined && view ? { file, view } : undefined;
}

/** Where the cursor goes for a place: its start, or the line's first code when it names no column. */
export function cursorFor({ state }: EditorView, place: Place): number {
  const { from } = offsetsOf(state.doc, place);
  const line = state.doc.lineAt(from);
  if (from > line.from) return from;
  const { start } = codeArea(state, line);
  return from + start + Math.max(0, line.text.slice(start).search(/\S/));
}

export function findReferences({ file, view }: Editor): void {
  useReferences.setState({ position: positionAt(file, view.state, view.state.selection.main.head) });
  showView('references');
}

/** On a declaration itself, this finds its references instead. */
export async function goToDefinition(editor: Editor): Promise<void> {
  const { file, view } = editor;
  const { head } = view.state.selection.main;
  const position = positionAt(file, view.state, head);
  const { locations } = await request('source.definition', position);
  if (locations.length === 0)
    return notify({ en: 'No definition was found for this.', ja: '定義が見つかりません。' }, 'warning');
  const [first] = locations;
  if (locations.length > 1) {
    const { left = 0, bottom = 0 } = view.coordsAtPos(head) ?? {};
    const items = locations.map((location) => ({
      label: `${location.file}:${location.line}`,
      run: () => openLocation(location),
    }));
    showMenu({ clientX: left, clientY: bottom }, items);
  } else if (first.file === file && first.line === position.line && first.column === position.column)
    findReferences(editor);
  else openLocation(first);
}
