// What the explorer adds to the window.
import { FolderTree } from 'lucide-react';
import type { Contribution } from '../frame/contribution.tsx';
import { Explorer } from './explorer.tsx';

export const contribution: Contribution = {
  views: [
    {
      id: 'explorer',
      dock: 'side',
      title: { en: 'Explorer', ja: 'エクスプローラー' },
      icon: FolderTree,
      keys: 'Mod+Shift+E',
      component: Explorer,
    },
  ],
};
