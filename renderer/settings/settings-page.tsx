// The Settings tab: the window's own sections, then those that features add.
import type { ReactNode } from 'react';
import { Boundary } from '../frame/boundary.tsx';
import { contributions, type SettingsSection } from '../frame/contribution.tsx';
import { Page, Section } from '../kit/layout.tsx';
import { AppearanceSettings } from './appearance.tsx';
import { ExternalLibraries } from './libraries.tsx';
import { ProjectSettingsSection } from './project.tsx';

export function SettingsPage(): ReactNode {
  const sections: SettingsSection[] = [
    { id: 'appearance', title: { en: 'Appearance', ja: '表示' }, component: AppearanceSettings },
    { id: 'project', title: { en: 'This folder', ja: 'このフォルダー' }, component: ProjectSettingsSection },
    {
      id: 'libraries',
      title: { en: 'Libraries outside this folder', ja: 'フォルダー外のライブラリー' },
      component: ExternalLibraries,
    },
    ...contributions().flatMap(({ settings = [] }) => settings),
  ];
  return (
    <Page>
      <div className="settings">
        {sections.map(({ id, title, component: Content }) => (
          <Section key={id} title={title}>
            <Boundary>
              <Content />
            </Boundary>
          </Section>
        ))}
      </div>
    </Page>
  );
}
