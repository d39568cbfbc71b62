// What lists, trees and tables share: only rows in sight are rendered, and the arrow keys move among them.
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useRef, useState, type CSSProperties, type KeyboardEvent, type RefObject } from 'react';

export const ROW_HEIGHT = 24;

interface RowsOptions {
  readonly count: number;
  readonly rowHeight: number;
  readonly headerHeight?: number;
  /** A row that the owner wants marked and in sight, or -1. */
  readonly selected: number;
  readonly onOpen: (index: number) => void;
}

interface Rows {
  readonly active: number;
  readonly height: number;
  readonly moveTo: (index: number) => void;
  readonly container: {
    readonly ref: RefObject<HTMLDivElement | null>;
    readonly tabIndex: number;
    readonly 'aria-activedescendant': string | undefined;
    readonly onKeyDown: (event: KeyboardEvent) => void;
  };
  readonly visible: readonly {
    readonly index: number;
    readonly props: { id: string; style: CSSProperties; 'aria-selected': boolean; onClick: () => void };
  }[];
}

export function useRows({ count, rowHeight, headerHeight = 0, selected, onOpen }: RowsOptions): Rows {
  const ref = useRef<HTMLDivElement>(null);
  const id = useId();
  const [cursor, setCursor] = useState(selected);
  const active = Math.min(cursor, count - 1);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => ref.current,
    estimateSize: () => rowHeight,
    overscan: 12,
    scrollMargin: headerHeight,
    scrollPaddingStart: headerHeight,
  });
  useEffect(() => {
    setCursor(selected);
    if (selected >= 0) virtualizer.scrollToIndex(selected);
  }, [selected, virtualizer]);

  function moveTo(index: number): void {
    const next = Math.max(0, Math.min(count - 1, index));
    setCursor(next);
    virtualizer.scrollToIndex(next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== ref.current || count === 0) return;
    const page = Math.floor(event.currentTarget.clientHeight / rowHeight);
    const steps: Partial<Record<string, number>> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      Home: -count,
      End: count,
    };
    const step = steps[event.key];
    if (step !== undefined) moveTo(active + step);
    else if ((event.key === 'Enter' || event.key === ' ') && active >= 0) onOpen(active);
    else return;
    event.preventDefault();
  }

  const visible = virtualizer.getVirtualItems().map(({ index }) => ({
    index,
    props: {
      id: `${id}-${index}`,
      style: { top: index * rowHeight, height: rowHeight },
      'aria-selected': index === active,
      onClick: () => {
        setCursor(index);
        onOpen(index);
      },
    },
  }));
  const activeId = visible.find(({ index }) => index === active)?.props.id;
  return {
    active,
    height: count * rowHeight,
    moveTo,
    container: { ref, tabIndex: 0, 'aria-activedescendant': activeId, onKeyDown },
    visible,
  };
}
