// What can be asked about a node of the system graph.
import { Clock, Crosshair, Monitor, Radar, Waypoints, Workflow } from 'lucide-react';
import type { MenuItem } from '../kit/index.ts';
import { splitId, STORE_KINDS } from './kinds.ts';
import { impactTab, programTab, systemTab, VIEW_TITLES } from './tabs.tsx';

export function nodeMenu(id: string): MenuItem[] {
  const { kind, name } = splitId(id);
  const job = kind === 'step' ? `job:${name.slice(0, name.indexOf('.'))}` : id;
  const items: (MenuItem | false)[] = [
    {
      label: { en: 'Make this the focus', ja: 'これを起点にする' },
      icon: Crosshair,
      run: () => systemTab.open({ view: 'neighbourhood', focus: id }),
    },
    kind === 'program' && {
      label: { en: 'PERFORM graph', ja: 'PERFORM 関連図' },
      icon: Workflow,
      run: () => programTab.open({ program: name, page: 'paragraphs' }),
    },
    (kind === 'job' || kind === 'step') && {
      label: VIEW_TITLES.job,
      icon: Clock,
      run: () => systemTab.open({ view: 'job', focus: job }),
    },
    (kind === 'transaction' || kind === 'map') && {
      label: VIEW_TITLES.screens,
      icon: Monitor,
      run: () => systemTab.open({ view: 'screens', focus: id }),
    },
    STORE_KINDS.includes(kind) && {
      label: VIEW_TITLES.lineage,
      icon: Waypoints,
      run: () => systemTab.open({ view: 'lineage', focus: id }),
    },
    {
      label: { en: 'What depends on this', ja: '影響範囲を調べる' },
      icon: Radar,
      run: () => impactTab.open({ subject: id }),
    },
  ];
  return items.filter((item) => item !== false);
}
