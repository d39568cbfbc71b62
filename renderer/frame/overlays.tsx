// Draws notices, questions and the context menu above the window.
import { X } from 'lucide-react';
import { Fragment, useLayoutEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { Button, IconButton } from '../kit/controls.tsx';
import { Dialog } from '../kit/dialog.tsx';
import { SourceLink } from '../kit/source-link.tsx';
import { ToneIcon } from '../kit/status.tsx';
import { attempt, dismissNotice, useOverlays, type MenuItem } from '../state/overlays.ts';
import { t } from '../state/preferences.ts';
import { formatKeys } from './keys.ts';
import { Palette } from './palette.tsx';

const EDGE_MARGIN = 6;

function ContextMenu({ x, y, items }: { x: number; y: number; items: readonly MenuItem[] }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const close = (): void => useOverlays.setState({ menu: undefined });
  useLayoutEffect(() => {
    const menu = ref.current;
    const before = document.activeElement;
    if (!menu) return undefined;
    menu.style.left = `${Math.min(x, innerWidth - menu.offsetWidth - EDGE_MARGIN)}px`;
    menu.style.top = `${Math.max(0, Math.min(y, innerHeight - menu.offsetHeight - EDGE_MARGIN))}px`;
    menu.focus();
    return () => {
      if (before instanceof HTMLElement && menu.contains(document.activeElement)) before.focus();
    };
  }, [x, y]);

  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    const position = buttons.findIndex((button) => button === document.activeElement);
    if (event.key === 'ArrowDown') buttons[(position + 1) % buttons.length].focus();
    else if (event.key === 'ArrowUp') buttons.at(Math.max(position, 0) - 1)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={ref}
      className="menu"
      role="menu"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || close()}
    >
      {items.map(({ label, icon: Icon, keys, group, run }, position) => (
        <Fragment key={position}>
          {position > 0 && group !== items[position - 1].group && <hr />}
          <button
            type="button"
            role="menuitem"
            onMouseMove={({ currentTarget }) => currentTarget.focus()}
            onClick={() => {
              close();
              attempt(run);
            }}
          >
            <span className="menu-icon">{Icon && <Icon size={15} />}</span>
            <span className="spacer">{t(label)}</span>
            {keys && <kbd>{formatKeys(keys)}</kbd>}
          </button>
        </Fragment>
      ))}
    </div>
  );
}

export function Overlays(): ReactNode {
  const { notices, question, menu, palette } = useOverlays();
  return (
    <>
      {palette !== undefined && <Palette key={palette} start={palette} />}
      {menu && <ContextMenu {...menu} />}
      {question && (
        <Dialog
          title={question.title}
          onClose={() => question.answer(undefined)}
          actions={
            <>
              <Button onClick={() => question.answer(undefined)}>{t({ en: 'Cancel', ja: 'キャンセル' })}</Button>
              {question.choices.map(({ value, label, variant }) => (
                <Button
                  key={value}
                  variant={variant}
                  data-autofocus={variant === 'primary' || undefined}
                  onClick={() => question.answer(value)}
                >
                  {t(label)}
                </Button>
              ))}
            </>
          }
        >
          {t(question.message)}
        </Dialog>
      )}
      <div className="notices" aria-live="polite">
        {notices.map(({ id, message, tone, place }) => (
          <div key={id} className="notice" role={tone === 'danger' ? 'alert' : 'status'}>
            <ToneIcon tone={tone} />
            <span className="banner-text">
              {t(message)} {place && <SourceLink location={place} />}
            </span>
            <IconButton icon={X} label={{ en: 'Dismiss', ja: '通知を閉じる' }} onClick={() => dismissNotice(id)} />
          </div>
        ))}
      </div>
    </>
  );
}
