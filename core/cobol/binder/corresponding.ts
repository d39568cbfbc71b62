// Finds the items that CORRESPONDING pairs.
import type { DataItem } from '../model/index.ts';

function takesPart(item: DataItem): boolean {
  const address = item.category === 'index' || item.category === 'pointer';
  return item.name !== 'FILLER' && !item.redefines && !item.occurs && !address;
}

function isNumber(item: DataItem): boolean {
  return item.category === 'numeric' || item.category === 'float';
}

/** Pairs of a sending and a receiving item, in the sending group's order. ADD and SUBTRACT pair only numbers. */
export function correspondingItems(from: DataItem, to: DataItem, numbersOnly: boolean): [DataItem, DataItem][] {
  return from.children.filter(takesPart).flatMap((source): [DataItem, DataItem][] => {
    const target = to.children.find((child) => child.name === source.name && takesPart(child));
    if (!target) return [];
    if (source.category === 'group' && target.category === 'group') {
      return correspondingItems(source, target, numbersOnly);
    }
    return !numbersOnly || (isNumber(source) && isNumber(target)) ? [[source, target]] : [];
  });
}
