// What searching adds to the window.
import { Search } from 'lucide-react';
import type { Contribution } from '../frame/contribution.tsx';
import { SearchView } from './search.tsx';

export const contribution: Contribution = {
  views: [
    {
      id: 'search',
      dock: 'side',
      title: { en: 'Search', ja: '検索' },
      icon: Search,
      keys: 'Mod+Shift+F',
      component: SearchView,
    },
  ],
};
