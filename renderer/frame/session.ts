// Starts the page: learns which folder is open, restores the window as it was left, and follows the index.
import { onNotification, request, useConnection } from '../client/connection.ts';
import { desktop } from '../client/desktop.ts';
import type { WorkbenchStatus } from '../client/types.ts';
import { drafts, restoreDrafts, unsavedFiles, useUnsaved, type Drafts } from '../editor/documents.ts';
import { useLastPlaces, type LastPlaces } from '../editor/last-places.ts';
import { useFolder } from '../state/folder.ts';
import { useLayout, type Layout } from '../state/layout.ts';
import { attempt } from '../state/overlays.ts';
import { usePreferences, type Preferences } from '../state/preferences.ts';
import { tabType } from './contribution.tsx';
import { loadState, saveState } from './stored-state.ts';

/** Kept for the life of the window, so that a choice made in it outranks `--lang` after a change of folder. */
const CHOSEN_LANGUAGE = 'language';
const SAVE_DELAY_MILLISECONDS = 400;
/** Listing a large estate's members is costly, so while the index keeps changing the pause grows with that cost. */
const PAUSE_PER_LISTING_TIME = 8;
const SHORTEST_PAUSE_MILLISECONDS = 500;

let saveTimer: ReturnType<typeof setTimeout> | undefined;
let leaving = false;
/** Set once another folder is open, when this page's state is no longer that folder's to save. */
let replaced = false;

export async function saveWindow(): Promise<void> {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  if (replaced || !useFolder.getState().folder || useConnection.getState().lost) return;
  await Promise.all([
    saveState('folder', 'layout', useLayout.getState()),
    saveState('folder', 'drafts', drafts()),
    saveState('folder', 'places', useLastPlaces.getState()),
  ]);
  document.documentElement.toggleAttribute('data-unstored', saveTimer !== undefined);
}

function saveSoon(): void {
  clearTimeout(saveTimer);
  document.documentElement.toggleAttribute('data-unstored', true);
  if (!leaving) saveTimer = setTimeout(() => attempt(saveWindow), SAVE_DELAY_MILLISECONDS);
}

/** Unsaved edits are kept as drafts, and come back when the folder is next opened. */
export async function leaveFolder(change: () => Promise<unknown>): Promise<void> {
  await saveWindow();
  leaving = true;
  try {
    await change();
  } finally {
    leaving = false;
  }
}

export async function changePreferences(change: Partial<Preferences>): Promise<void> {
  usePreferences.setState(change);
  const { language, theme, ...editor } = usePreferences.getState();
  if (change.language) sessionStorage.setItem(CHOSEN_LANGUAGE, language);
  if (change.language) await request('settings.saveUser', { language });
  else if (change.theme) await request('settings.saveUser', { theme });
  else await saveState('user', 'editor', editor);
}

function followIndex(): () => Promise<void> {
  let stale = false;
  let busy = false;
  let endPause: (() => void) | undefined;
  const indexing = (): boolean => useFolder.getState().folder?.index.phase === 'indexing';
  return async () => {
    stale = true;
    if (!indexing()) endPause?.();
    if (busy) return;
    busy = true;
    try {
      while (stale) {
        stale = false;
        const started = performance.now();
        const { members } = await request('source.members', {});
        const byPath = new Map(members.map((member) => [member.path, member]));
        useFolder.setState(({ revision }) => ({ members, byPath, revision: revision + 1 }));
        if (!indexing()) continue;
        await new Promise<void>((resolve) => {
          endPause = resolve;
          setTimeout(
            resolve,
            Math.max((performance.now() - started) * PAUSE_PER_LISTING_TIME, SHORTEST_PAUSE_MILLISECONDS),
          );
        });
      }
    } finally {
      busy = false;
    }
  };
}

async function restoreWindow(): Promise<void> {
  const [layout, unsaved, places] = await Promise.all([
    loadState<Layout>('folder', 'layout'),
    loadState<Drafts>('folder', 'drafts'),
    loadState<LastPlaces>('folder', 'places'),
  ]);
  useLastPlaces.setState({ ...places });
  restoreDrafts(unsaved ?? {});
  if (layout) {
    const tabs = layout.tabs.filter(({ type }) => tabType(type));
    const activeTab = (tabs.find(({ key }) => key === layout.activeTab) ?? tabs.at(0))?.key;
    useLayout.setState({ ...layout, tabs, activeTab });
  }
  useLayout.subscribe(saveSoon);
  useLastPlaces.subscribe(saveSoon);
  useUnsaved.subscribe(saveSoon);
  // A browser gives a closing page no time to store anything, so it asks the user if an edit would be lost.
  addEventListener('beforeunload', (event) => {
    const unstored = document.documentElement.hasAttribute('data-unstored');
    if (!desktop && !replaced && unstored && unsavedFiles().length > 0) event.preventDefault();
  });
  document.addEventListener('visibilitychange', () => document.hidden && !leaving && attempt(saveWindow));
}

export async function startSession(): Promise<WorkbenchStatus> {
  const listMembers = followIndex();
  const status = await request('folder.status', {});
  useFolder.setState({ folder: status.folder });
  onNotification((notification) => {
    const { folder } = useFolder.getState();
    if (notification.kind === 'folder' && notification.folder?.path !== folder?.path) {
      // A fresh page is the one sure way to leave no feature holding the last folder's state.
      replaced = true;
      location.reload();
    } else if (folder && notification.kind === 'index') {
      useFolder.setState({ folder: { ...folder, index: notification.status } });
      if (notification.status.phase !== 'indexing') attempt(listMembers);
    } else if (folder && notification.kind === 'changed') attempt(listMembers);
  });
  useConnection.subscribe(({ lost }, before) => {
    if (lost || !before.lost || !status.folder) return;
    attempt(async () => useFolder.setState({ folder: (await request('folder.status', {})).folder }));
    attempt(listMembers);
  });

  // Damaged settings or state must not keep the window from opening.
  const steps = [
    request('settings.read', {}).then(({ user }) => usePreferences.setState({ theme: user.theme ?? 'system' })),
    loadState<Partial<Preferences>>('user', 'editor').then((editor) => usePreferences.setState({ ...editor })),
    status.folder && restoreWindow(),
  ];
  const chosen = sessionStorage.getItem(CHOSEN_LANGUAGE);
  usePreferences.setState({ language: chosen === 'ja' || chosen === 'en' ? chosen : status.language });
  if (status.folder) attempt(listMembers);
  for (const step of steps) attempt(() => step);
  await Promise.allSettled(steps);
  return status;
}
