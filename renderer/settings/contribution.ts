// What the settings add to the window.
import { Languages, Settings, SunMoon } from 'lucide-react';
import { defineTab, type Contribution } from '../frame/contribution.tsx';
import { changePreferences } from '../frame/session.ts';
import { language } from '../state/preferences.ts';
import { SettingsPage } from './settings-page.tsx';

const settingsTab = defineTab({
  id: 'settings',
  icon: Settings,
  title: () => ({ en: 'Settings', ja: '設定' }),
  component: SettingsPage,
});

export const contribution: Contribution = {
  tabs: [settingsTab],
  commands: [
    {
      id: 'settings.open',
      title: { en: 'Settings', ja: '設定' },
      icon: Settings,
      keys: 'Mod+,',
      menus: ['main', 'activity'],
      run: () => settingsTab.open({}),
    },
    {
      id: 'settings.theme',
      title: { en: 'Switch between light and dark', ja: 'ライトとダークを切り替え' },
      icon: SunMoon,
      menus: ['main'],
      run: () => changePreferences({ theme: document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark' }),
    },
    {
      id: 'settings.language',
      title: { en: '日本語で表示 (Japanese)', ja: 'Show in English（英語で表示）' },
      icon: Languages,
      menus: ['main'],
      run: () => changePreferences({ language: language() === 'ja' ? 'en' : 'ja' }),
    },
  ],
};
