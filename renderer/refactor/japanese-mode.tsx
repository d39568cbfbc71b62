// The view-only mode, in which names are shown in Japanese and no byte of source changes.
import { Languages } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { attempt, notifyError, setDisplayNames, t, useQuery, useSelection } from '../kit/index.ts';
import { decide, restoreDecisions, useDecisions } from './state.ts';

export function toggleJapaneseNames(): void {
  decide(({ showJapanese }) => ({ showJapanese: !showJapanese }));
}

export function JapaneseModeItem(): ReactNode {
  const shown = useDecisions(({ showJapanese }) => showJapanese);
  const path = useSelection(({ file }) => file);
  const { data, error } = useQuery('refactor.displayNames', shown ? { path } : undefined);
  // Tabs and graphs of files that were visited earlier keep their names.
  const known = useRef(new Map<string, string>());
  useEffect(() => attempt(restoreDecisions), []);
  useEffect(() => {
    if (error) notifyError(error);
    if (shown && !data) return;
    known.current = new Map(shown && data ? [...known.current, ...data.names] : []);
    setDisplayNames(known.current);
  }, [shown, data, error]);
  const hint = {
    en: 'Show names in Japanese, without changing the source',
    ja: 'ソースを変更せずに、名前を日本語で表示します',
  };
  return (
    <button type="button" className="status-item" aria-pressed={shown} title={t(hint)} onClick={toggleJapaneseNames}>
      <Languages size={13} />
      {t(
        shown
          ? { en: 'Japanese names: on', ja: '日本語名表示: オン' }
          : { en: 'Japanese names: off', ja: '日本語名表示: オフ' },
      )}
    </button>
  );
}
