// The commands that belong in a menu, as its items.
import type { MenuItem } from '../state/overlays.ts';
import { useSelection, type Selection } from '../state/selection.ts';
import { availableCommands, type Menu } from './contribution.tsx';

export function commandMenu(menu: Menu, selection: Selection = useSelection.getState()): MenuItem[] {
  return availableCommands(selection)
    .filter(({ menus }) => menus?.includes(menu))
    .map(({ id, title, icon, keys, run }) => ({
      label: title,
      icon,
      keys,
      group: id.split('.')[0],
      run: () => run(selection),
    }));
}
