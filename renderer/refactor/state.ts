// What the user has decided in the names table and in reviews. It outlives the views, and the launch.
import { create } from 'zustand';
import { attempt, loadState, saveState } from '../kit/index.ts';

export interface Decisions {
  /** Names that the user typed, by the name in source. */
  readonly typed: Readonly<Partial<Record<string, string>>>;
  /** Rows whose tick the user has set or cleared. */
  readonly ticked: Readonly<Partial<Record<string, boolean>>>;
  /** The changes left out of each open review, by its key. */
  readonly excluded: Readonly<Partial<Record<string, readonly string[]>>>;
  readonly showJapanese: boolean;
}

const STATE_KEY = 'refactor';
const SAVE_DELAY_MILLISECONDS = 300;

export const useDecisions = create<Decisions>(() => ({ typed: {}, ticked: {}, excluded: {}, showJapanese: false }));

let saving: ReturnType<typeof setTimeout> | undefined;

export function decide(change: (decisions: Decisions) => Partial<Decisions>): void {
  useDecisions.setState(change);
  clearTimeout(saving);
  saving = setTimeout(
    () => attempt(() => saveState('folder', STATE_KEY, useDecisions.getState())),
    SAVE_DELAY_MILLISECONDS,
  );
}

let restored: Promise<void> | undefined;

export function restoreDecisions(): Promise<void> {
  restored ??= loadState<Decisions>('folder', STATE_KEY).then((stored) => stored && useDecisions.setState(stored));
  return restored;
}
