// The status bar's account of the active editor: its cursor, reference format and encoding.
import type { ReactNode } from 'react';
import { runCommand } from '../frame/contribution.tsx';
import { activeTab, useLayout } from '../state/layout.ts';
import { fileOfTab } from '../state/navigation.ts';
import { t } from '../state/preferences.ts';
import { useSelection } from '../state/selection.ts';
import { widthBefore } from './appearance.ts';
import { useDocuments } from './documents.ts';
import { ENCODING_NAMES, FORMAT_NAMES } from './encodings.ts';
import { editorViews } from './navigation.ts';
import { offsetsOf } from './positions.ts';

export function EditorStatus(): ReactNode {
  const file = useLayout(() => fileOfTab(activeTab()));
  const source = useDocuments((documents) => (file === undefined ? undefined : documents[file]?.source));
  const location = useSelection((selection) => (selection.location?.file === file ? selection.location : undefined));
  if (file === undefined || !source) return null;
  const state = editorViews.get(file)?.state;
  const column = location && state && widthBefore(state, offsetsOf(state.doc, location).from) + 1;
  return (
    <>
      {location && state && (
        <button type="button" className="status-item at-end" onClick={() => runCommand('go.line')}>
          {t({ en: `Line ${location.line}, column ${column}`, ja: `${location.line} 行 ${column} 桁` })}
        </button>
      )}
      <button
        type="button"
        className="status-item at-end"
        title={t({
          en: 'If this is wrong, name the right one in Settings',
          ja: '判定が違う場合は、設定で指定できます',
        })}
        onClick={() => runCommand('settings.open')}
      >
        {ENCODING_NAMES[source.encoding]}
        {source.format && ` · ${t(FORMAT_NAMES[source.format])}`}
      </button>
    </>
  );
}
