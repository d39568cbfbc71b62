// Quick open and the command palette: one box, whose first character chooses what it searches.
import { CornerDownRight, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useDebounced, useQuery } from '../client/hooks.ts';
import type { OutlineNode } from '../client/types.ts';
import { documentOf } from '../editor/documents.ts';
import { MEMBER_KINDS, symbolKind } from '../explorer/kinds.ts';
import { openFile } from '../explorer/open-file.ts';
import { TextInput } from '../kit/controls.tsx';
import { Modal } from '../kit/dialog.tsx';
import { baseName, folderName } from '../kit/source-link.tsx';
import { useFolder } from '../state/folder.ts';
import { activeTab } from '../state/layout.ts';
import { fileOfTab, openLocation } from '../state/navigation.ts';
import { attempt, useOverlays } from '../state/overlays.ts';
import { t } from '../state/preferences.ts';
import { useSelection, type Selection } from '../state/selection.ts';
import { availableCommands, runCommand } from './contribution.tsx';
import { rank } from './fuzzy.ts';
import { formatKeys } from './keys.ts';

interface Entry {
  readonly label: string;
  readonly icon?: LucideIcon | undefined;
  readonly description?: string;
  readonly keys?: string | undefined;
  readonly run: () => unknown;
}

const MOST_ENTRIES = 100;
const MOST_FILES_BEFORE_NAMES = 30;

function flatten(nodes: readonly OutlineNode[]): OutlineNode[] {
  return nodes.flatMap((node) => [node, ...flatten(node.children)]);
}

function commandEntries(query: string, selection: Selection): Entry[] {
  return rank(availableCommands(selection), query, ({ title }) =>
    typeof title === 'string' ? [title] : [t(title), title.en],
  ).map(({ id, title, icon, keys }) => ({ label: t(title), icon, keys, run: () => runCommand(id) }));
}

function lineEntries(file: string | undefined, line: number): Entry[] {
  if (file === undefined || !Number.isInteger(line) || line < 1) return [];
  const label = t({ en: `Go to line ${line}`, ja: `${line} 行目へ移動` });
  return [{ label, icon: CornerDownRight, run: () => openLocation({ file, line }) }];
}

function useEntries(text: string): { entries: Entry[]; loading: boolean } {
  const mode = /^[>@#:]/.exec(text.normalize('NFKC'))?.[0] ?? '';
  const query = text.slice(mode.length).trim();
  const file = fileOfTab(activeTab());
  const members = useFolder((state) => state.members);
  const selection = useSelection();
  const settled = useDebounced(query, 120);
  const wantsNames = (mode === '' || mode === '#') && members.length > 0 && query !== '';
  const symbols = useQuery(
    'search.symbols',
    wantsNames && settled ? { query: settled, limit: MOST_ENTRIES } : undefined,
  );
  const outline = useQuery('source.outline', mode === '@' && file !== undefined ? documentOf(file) : undefined);

  if (mode === '>') return { entries: commandEntries(query, selection), loading: false };
  if (mode === ':') return { entries: lineEntries(file, Number(query.normalize('NFKC'))), loading: false };
  if (mode === '@') {
    const entries = rank(flatten(outline.data?.nodes ?? []), query, ({ name }) => [name]).map(
      ({ name, kind, line }) => ({
        label: name,
        icon: symbolKind(kind).icon,
        description: `:${line}`,
        run: () => file !== undefined && openLocation({ file, line }),
      }),
    );
    return { entries, loading: outline.loading };
  }
  const files = rank(mode === '#' ? [] : members, query, ({ path }) => [baseName(path), path])
    .slice(0, query ? MOST_FILES_BEFORE_NAMES : MOST_ENTRIES)
    .map(({ path, kind }) => ({
      label: baseName(path),
      icon: MEMBER_KINDS[kind].icon,
      description: folderName(path),
      run: () => openFile(path),
    }));
  const names = (settled === query ? (symbols.data?.matches ?? []) : []).map((match) => ({
    label: match.name,
    icon: symbolKind(match.kind).icon,
    description: `${baseName(match.file)}:${match.line}`,
    run: () => openLocation(match),
  }));
  return { entries: [...files, ...names], loading: wantsNames && (symbols.loading || settled !== query) };
}

export function Palette({ start }: { start: string }): ReactNode {
  const [text, setText] = useState(start);
  const [chosen, setChosen] = useState(0);
  const { entries: found, loading } = useEntries(text);
  const entries = found.slice(0, MOST_ENTRIES);
  const active = Math.min(chosen, entries.length - 1);
  const title = { en: 'Go to anything', ja: 'クイックオープン' };
  const close = (): void => useOverlays.setState({ palette: undefined });
  function choose(entry: Entry | undefined): void {
    if (!entry) return;
    close();
    // The dialog gives focus back as it closes, which must come before the command moves it.
    setTimeout(() => attempt(entry.run));
  }

  return (
    <Modal title={title} className="palette" onClose={close}>
      <TextInput
        label={title}
        role="combobox"
        aria-expanded={entries.length > 0}
        aria-controls="palette-entries"
        aria-activedescendant={active >= 0 ? `palette-entry-${active}` : undefined}
        placeholder={t({ en: 'A file, program, paragraph or field', ja: 'ファイル名・プログラム名・段落名・項目名' })}
        value={text}
        onChange={(value) => {
          setText(value);
          setChosen(0);
        }}
        onEnter={() => choose(entries[active])}
        onKeyDown={(event) => {
          if (event.key === 'Enter') event.preventDefault();
          if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
          event.preventDefault();
          setChosen((active + (event.key === 'ArrowDown' ? 1 : entries.length - 1)) % entries.length || 0);
        }}
      />
      <div id="palette-entries" role="listbox" aria-label={t(title)} hidden={entries.length === 0}>
        {entries.map((entry, position) => (
          <div
            key={position}
            id={`palette-entry-${position}`}
            role="option"
            aria-selected={position === active}
            ref={(row) => void (position === active && row?.scrollIntoView({ block: 'nearest' }))}
            onClick={() => choose(entry)}
          >
            <span className="menu-icon">{entry.icon && <entry.icon size={15} />}</span>
            <span className="tree-text">
              {entry.label} <span className="tree-description">{entry.description}</span>
            </span>
            {entry.keys && <kbd>{formatKeys(entry.keys)}</kbd>}
          </div>
        ))}
      </div>
      {entries.length === 0 && (
        <p>
          {t(
            loading
              ? { en: 'Searching…', ja: '検索中…' }
              : { en: 'Nothing matches.', ja: '該当するものはありません。' },
          )}
        </p>
      )}
      <div className="palette-help">
        <span>
          <kbd>&gt;</kbd> {t({ en: 'commands', ja: 'コマンド' })}
        </span>
        <span>
          <kbd>@</kbd> {t({ en: 'in this file', ja: 'このファイル内' })}
        </span>
        <span>
          <kbd>#</kbd> {t({ en: 'names only', ja: '名前のみ' })}
        </span>
        <span>
          <kbd>:</kbd> {t({ en: 'line', ja: '行番号' })}
        </span>
      </div>
    </Modal>
  );
}
