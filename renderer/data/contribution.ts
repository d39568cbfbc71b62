// What the data feature adds to the window.
import { type Contribution, memberOf } from '../kit/index.ts';
import { collationTab, compareTab, dataTab, openData } from './tabs.ts';

export const contribution: Contribution = {
  tabs: [dataTab, compareTab, collationTab],
  commands: [
    {
      id: 'data.view',
      title: { en: 'View data through a copybook', ja: 'コピー句でデータを表示' },
      icon: dataTab.icon,
      menus: ['main'],
      run: ({ file }) => openData(file && memberOf(file)?.kind === 'other' ? { kind: 'file', name: file } : undefined),
    },
    {
      id: 'data.compare',
      title: { en: 'Compare old and new data', ja: '現新のデータを比較' },
      icon: compareTab.icon,
      menus: ['main'],
      run: () => compareTab.open({}),
    },
    {
      id: 'data.collation',
      title: {
        en: 'Find what sorts differently in EBCDIC and ASCII',
        ja: 'EBCDIC と ASCII で順序が変わる箇所を調べる',
      },
      icon: collationTab.icon,
      run: () => collationTab.open({}),
    },
  ],
  openFile(file) {
    if (memberOf(file)) return false;
    openData({ kind: 'file', name: file });
    return true;
  },
};
