// The user's choice of language, theme and text size, and text in the chosen language.
import { create } from 'zustand';
import type { Language, Localized } from '../client/types.ts';

export type Theme = 'system' | 'light' | 'dark';

export interface Preferences {
  readonly language: Language;
  readonly theme: Theme;
  readonly codeSize: number;
  readonly keywordHovers: boolean;
}

export const usePreferences = create<Preferences>(() => ({
  language: navigator.language.startsWith('ja') ? 'ja' : 'en',
  theme: 'system',
  codeSize: 13,
  keywordHovers: true,
}));

/** Words of ours in both languages, or a name from the user's source, which has no translation. */
export type Label = Localized | string;

export function language(): Language {
  return usePreferences.getState().language;
}

/** Not a hook: the window is mounted afresh when the language changes. Never call it at module level. */
export function t(text: Label): string {
  return typeof text === 'string' ? text : text[language()];
}

export function formatNumber(value: number): string {
  return value.toLocaleString(language());
}
