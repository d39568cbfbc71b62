// What the start page adds to the window: a way back to it once tabs are open.
import { House } from 'lucide-react';
import { defineTab, type Contribution } from '../frame/contribution.tsx';
import { StartPage } from './start-page.tsx';

const title = { en: 'Start page', ja: 'スタートページ' };
const startTab = defineTab({ id: 'start', icon: House, title: () => title, component: StartPage });

export const contribution: Contribution = {
  tabs: [startTab],
  commands: [{ id: 'go.start', title, icon: House, menus: ['activity'], run: () => startTab.open({}) }],
};
