// The tabs for viewing and comparing data.
import { ArrowDownAZ, GitCompareArrows, Table2 } from 'lucide-react';
import type { DataName } from '../../core/workbench/api/data.ts';
import { baseName, defineTab } from '../kit/index.ts';
import { plain } from './choosers.tsx';
import { CollationView, CompareView } from './compare-view.tsx';
import { DataView } from './data-view.tsx';

export const dataTab = defineTab<{ initial?: DataName }>({
  id: 'data.view',
  icon: Table2,
  title: ({ initial }) => (initial ? plain(baseName(initial.name)) : { en: 'Data', ja: 'データ' }),
  component: DataView,
});

export const compareTab = defineTab<object>({
  id: 'data.compare',
  icon: GitCompareArrows,
  title: () => ({ en: 'Old and new data', ja: '現新比較' }),
  component: CompareView,
});

export const collationTab = defineTab<object>({
  id: 'data.collation',
  icon: ArrowDownAZ,
  title: () => ({ en: 'Character order', ja: '照合順序' }),
  component: CollationView,
});

export function openData(initial?: DataName): void {
  dataTab.open({ initial });
}
