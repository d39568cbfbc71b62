// The activity bar, and the side, bottom and right panels that hold features' views.
import { ChevronsDownUp, ChevronsUpDown, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { IconButton } from '../kit/controls.tsx';
import { updateDock, useLayout, type Dock } from '../state/layout.ts';
import { t } from '../state/preferences.ts';
import { allViews, availableCommands, runCommand, showView, type View } from './contribution.tsx';
import { Kept } from './kept.tsx';
import { formatKeys } from './keys.ts';

const ENLARGED_SHARE = 0.66;

const DOCK_NAMES = {
  side: { en: 'Side bar', ja: 'サイドバー' },
  bottom: { en: 'Bottom panel', ja: '下部パネル' },
  right: { en: 'Right panel', ja: '右パネル' },
};

export function viewsIn(dock: Dock): View[] {
  return allViews().filter((view) => view.dock === dock);
}

export function ActivityBar(): ReactNode {
  const side = useLayout((layout) => layout.side);
  return (
    <nav className="activity-bar" aria-label={t({ en: 'Views', ja: 'ビュー' })}>
      {viewsIn('side').map(({ id, title, icon: Icon, keys }) => {
        const shown = side.open && side.view === id;
        return (
          <button
            key={id}
            type="button"
            aria-label={t(title)}
            aria-pressed={shown}
            title={keys ? `${t(title)} (${formatKeys(keys)})` : t(title)}
            onClick={() => updateDock('side', { open: !shown, view: id })}
          >
            <Icon size={21} />
          </button>
        );
      })}
      <hr />
      {availableCommands({})
        .filter(({ menus }) => menus?.includes('activity'))
        .map(({ id, title, icon: Icon }) => (
          <button
            key={id}
            type="button"
            data-command={id}
            aria-label={t(title)}
            title={t(title)}
            onClick={() => runCommand(id, {})}
          >
            {Icon && <Icon size={21} />}
          </button>
        ))}
    </nav>
  );
}

function EnlargeButton(): ReactNode {
  const [earlierSize, setEarlierSize] = useState<number>();
  function toggle(): void {
    setEarlierSize(earlierSize === undefined ? useLayout.getState().bottom.size : undefined);
    updateDock('bottom', { size: earlierSize ?? Math.round(innerHeight * ENLARGED_SHARE) });
  }
  return earlierSize === undefined ? (
    <IconButton icon={ChevronsUpDown} label={{ en: 'Enlarge the panel', ja: 'パネルを広げる' }} onClick={toggle} />
  ) : (
    <IconButton
      icon={ChevronsDownUp}
      label={{ en: 'Restore the panel', ja: 'パネルの大きさを戻す' }}
      onClick={toggle}
    />
  );
}

export function DockPanel({ dock }: { dock: Dock }): ReactNode {
  const { open, view: chosen } = useLayout((layout) => layout[dock]);
  const views = viewsIn(dock);
  const current = views.find(({ id }) => id === chosen) ?? views.at(0);
  if (!current) return null;
  return (
    <section className={`dock dock-${dock}`} aria-label={t(DOCK_NAMES[dock])} hidden={!open}>
      <div className="dock-title">
        {dock === 'side' ? (
          <h2 className="ellipsis spacer">{t(current.title)}</h2>
        ) : (
          <div className="dock-tabs" role="tablist">
            {views.map((view) => (
              <button
                key={view.id}
                type="button"
                role="tab"
                aria-selected={view === current}
                onClick={() => showView(view.id)}
              >
                {t(view.title)}
                {view.badge && <view.badge />}
              </button>
            ))}
          </div>
        )}
        {current.actions && <current.actions />}
        {dock === 'bottom' && <EnlargeButton />}
        {dock !== 'side' && (
          <IconButton
            icon={X}
            label={{ en: 'Close the panel', ja: 'パネルを閉じる' }}
            onClick={() => updateDock(dock, { open: false })}
          />
        )}
      </div>
      {views.map((view) => (
        <Kept key={view.id} shown={open && view === current} label={t(view.title)}>
          <view.component />
        </Kept>
      ))}
    </section>
  );
}
