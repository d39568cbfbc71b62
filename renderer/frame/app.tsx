// The root of the page: applies the user's preferences, and shows the welcome page or the workspace.
import { useLayoutEffect, type ReactNode } from 'react';
import { DISCONNECTED, useConnection } from '../client/connection.ts';
import { desktop } from '../client/desktop.ts';
import type { WorkbenchStatus } from '../client/types.ts';
import { Banner } from '../kit/status.tsx';
import { t, usePreferences } from '../state/preferences.ts';
import { FolderPicker } from '../welcome/folder-picker.tsx';
import { Welcome } from '../welcome/welcome.tsx';
import { Overlays } from './overlays.tsx';
import { Workspace } from './workspace.tsx';

export function App({ status }: { status: WorkbenchStatus }): ReactNode {
  const { language, theme, codeSize } = usePreferences();
  const { lost } = useConnection();

  useLayoutEffect(() => {
    const page = document.documentElement;
    const system = matchMedia('(prefers-color-scheme: dark)');
    const applyTheme = (): void => {
      page.dataset.theme = theme === 'system' ? (system.matches ? 'dark' : 'light') : theme;
    };
    applyTheme();
    page.lang = language;
    page.style.setProperty('--code-size', `${codeSize}px`);
    document.title = status.folder ? `${status.folder.name} – Himotoku` : 'Himotoku';
    desktop?.setAppearance({ language, theme });
    system.addEventListener('change', applyTheme);
    return () => system.removeEventListener('change', applyTheme);
  }, [language, theme, codeSize, status]);

  return (
    <div className="pane" key={language}>
      {lost && <Banner tone="danger">{t(DISCONNECTED.message)}</Banner>}
      {status.folder ? <Workspace /> : <Welcome status={status} />}
      <FolderPicker />
      <Overlays />
    </div>
  );
}
