// Things shown above the window: notices, questions and context menus.
import type { LucideIcon } from 'lucide-react';
import { create } from 'zustand';
import { describeError } from '../client/errors.ts';
import type { Tone } from './marks.ts';
import type { Place } from './navigation.ts';
import { t, type Label } from './preferences.ts';

export interface Notice {
  readonly id: number;
  readonly message: Label;
  readonly tone: Tone;
  readonly place?: Place | undefined;
}

export interface Choice<Value extends string = string> {
  readonly value: Value;
  readonly label: Label;
  readonly variant?: 'primary' | 'danger';
}

export interface Question<Value extends string = string> {
  readonly title: Label;
  readonly message: Label;
  readonly choices: readonly Choice<Value>[];
}

export interface MenuItem {
  readonly label: Label;
  readonly icon?: LucideIcon | undefined;
  readonly keys?: string | undefined;
  /** A line is drawn between items of different groups. */
  readonly group?: string | undefined;
  readonly run: () => unknown;
}

interface Overlays {
  readonly notices: readonly Notice[];
  readonly question?: (Question & { readonly answer: (value: string | undefined) => void }) | undefined;
  readonly menu?: { readonly x: number; readonly y: number; readonly items: readonly MenuItem[] } | undefined;
  /** The text that the palette opens with, while it is open. */
  readonly palette?: string | undefined;
}

export const useOverlays = create<Overlays>(() => ({ notices: [] }));

const NOTICE_MILLISECONDS = 5000;
const MOST_NOTICES = 4;
let lastNotice = 0;

export function dismissNotice(id: number): void {
  useOverlays.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** A failure stays until it is dismissed; other notices go by themselves. */
export function notify(message: Label, tone: Tone = 'accent', place?: Place): void {
  const id = ++lastNotice;
  const others = useOverlays.getState().notices.filter((notice) => t(notice.message) !== t(message));
  useOverlays.setState({ notices: [...others, { id, message, tone, place }].slice(-MOST_NOTICES) });
  if (tone !== 'danger') setTimeout(() => dismissNotice(id), NOTICE_MILLISECONDS);
}

export function notifyError(error: unknown): void {
  const failure = describeError(error);
  if (failure.code !== 'cancelled') notify(failure.message, 'danger', failure.location);
}

/** Runs something that the user asked for, and shows its failure instead of losing it. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch(notifyError);
}

/** Resolves to the chosen value, or to undefined when the user cancels. */
export function ask<Value extends string>(question: Question<Value>): Promise<Value | undefined> {
  useOverlays.getState().question?.answer(undefined);
  return new Promise((resolve) => {
    const answer = (value: string | undefined): void => {
      useOverlays.setState({ question: undefined });
      resolve(value as Value | undefined);
    };
    useOverlays.setState({ question: { ...question, answer } });
  });
}

export function showMenu(at: { clientX: number; clientY: number }, items: readonly MenuItem[]): void {
  if (items.length > 0) useOverlays.setState({ menu: { x: at.clientX, y: at.clientY, items } });
}

export function openPalette(text: string): void {
  useOverlays.setState({ palette: text });
}
