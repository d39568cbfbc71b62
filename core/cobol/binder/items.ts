// Makes storage areas and data items, the ones that no entry declares included.
import { elementarySize, layOutRecord } from '../layout.ts';
import type { Compilation, DataItem, DataSection, StorageArea, Token, Usage } from '../model/index.ts';
import type { Parser } from '../parser/parser.ts';
import { parsePicture } from '../picture.ts';

const NO_ITEMS: readonly DataItem[] = [];

export function createArea(compilation: Compilation, owned: StorageArea[], section: DataSection): StorageArea {
  const based = section === 'linkage';
  const area = { id: compilation.areas.length, section, size: 0, records: [], externalName: undefined, based };
  compilation.areas.push(area);
  owned.push(area);
  return area;
}

export interface ItemHead {
  readonly first: Token;
  readonly level: number;
  readonly name: string;
  readonly nameToken: Token | undefined;
  readonly section: DataSection;
  readonly area: StorageArea;
}

/** An item whose end can still move, while its clauses are being read. */
export type OpenItem = DataItem & { last: Token };

export function createItem(compilation: Compilation, head: ItemHead): OpenItem {
  const item: OpenItem = {
    kind: 'item',
    id: compilation.items.length,
    first: head.first,
    last: head.first,
    level: head.level,
    name: head.name,
    nameToken: head.nameToken,
    section: head.section,
    parent: undefined,
    children: [],
    conditions: [],
    category: 'group',
    usage: 'display',
    picture: undefined,
    pictureToken: undefined,
    sign: undefined,
    justified: false,
    blankWhenZero: false,
    synchronized: false,
    global: false,
    value: undefined,
    occurs: undefined,
    dimensions: NO_ITEMS,
    redefines: undefined,
    renames: undefined,
    area: head.area,
    offset: 0,
    size: 0,
    variableTables: NO_ITEMS,
    file: undefined,
    indexOf: undefined,
    register: false,
    incomplete: false,
    undeclared: false,
  };
  compilation.items.push(item);
  return item;
}

export interface Shape {
  readonly usage: Usage;
  /** Absent for an index or pointer. */
  readonly picture?: string;
}

export interface Owner {
  readonly compilation: Compilation;
  readonly areas: StorageArea[];
  readonly records: DataItem[];
}

/** An elementary item with an area of its own and no entry. */
export function createSpecial(owner: Owner, name: string, first: Token, shape: Shape, nameToken?: Token): DataItem {
  const { compilation } = owner;
  const area = createArea(compilation, owner.areas, 'special');
  const item = createItem(compilation, { first, level: 1, name, nameToken, section: 'special', area });
  item.usage = shape.usage;
  item.picture = shape.picture === undefined ? undefined : parsePicture(shape.picture);
  item.category = item.picture?.category ?? (shape.usage === 'index' ? 'index' : 'pointer');
  item.size = elementarySize(item, compilation.dialect);
  area.records.push(item);
  owner.records.push(item);
  layOutRecord(item);
  return item;
}

/** The stand-in for a name that nothing declares. */
export function undeclaredItem(parser: Parser, token: Token): DataItem {
  let item = parser.scope.implied.get(token.value);
  if (!item) {
    const { compilation, areas } = parser.program;
    item = createSpecial({ compilation, areas, records: [] }, token.value, token, { usage: 'display', picture: 'X' });
    item.undeclared = true;
    item.incomplete = true;
    parser.scope.implied.set(token.value, item);
  }
  return item;
}
