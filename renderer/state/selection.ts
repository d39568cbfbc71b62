// What the user is looking at. Every view may read it and set it, so that selection follows between them.
import { create } from 'zustand';
import type { Location } from '../client/types.ts';

export interface Selection {
  readonly file?: string | undefined;
  /** The cursor, or the selected range of source. */
  readonly location?: Location | undefined;
  readonly program?: string | undefined;
  /** The paragraph or section that the cursor is in. */
  readonly paragraph?: string | undefined;
  /** The user-defined word under the cursor, as written, whatever it names. */
  readonly name?: string | undefined;
  /** The data item under the cursor. `location` tells it from others of the same name. */
  readonly field?: string | undefined;
}

export const useSelection = create<Selection>(() => ({}));

/** Replaces the whole selection. */
export function select(selection: Selection): void {
  useSelection.setState(selection, true);
}
