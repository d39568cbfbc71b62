// What features draw over source: gutter marks, highlights and display names.
import { useCallback } from 'react';
import { create } from 'zustand';
import type { Label } from './preferences.ts';
import type { Place } from './navigation.ts';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger' | 'purple' | 'teal';

export interface Mark extends Place {
  readonly line: number;
  /** Coverage is a bar beside the text; the others are symbols left of the line numbers. */
  readonly gutter?: 'covered' | 'partial' | 'missed' | 'breakpoint' | 'conditional-breakpoint' | 'current';
  /** Tints the range where the mark has one, and otherwise the whole lines. */
  readonly highlight?: Tone;
  /** Faint text after the end of the line. */
  readonly note?: Label;
  readonly tooltip?: Label;
}

export const useMarks = create<Readonly<Record<string, readonly Mark[]>>>(() => ({}));

/** Replaces all marks of one layer, such as `coverage`, in every file. */
export function setMarks(layer: string, marks: readonly Mark[]): void {
  useMarks.setState({ [layer]: marks });
}

/** Keyed by the name in upper case. Empty while source names are shown. */
export const useDisplayNames = create<{ readonly names: ReadonlyMap<string, string> }>(() => ({ names: new Map() }));

export function setDisplayNames(names: ReadonlyMap<string, string> = new Map()): void {
  useDisplayNames.setState({ names });
}

/** Gives the name to show for a name in source. */
export function useDisplayName(): (name: string) => string {
  const { names } = useDisplayNames();
  return useCallback((name) => names.get(name.toUpperCase()) ?? name, [names]);
}
