// INITIALIZE.
import type { Category, DataItem, Expression, InitializeStatement } from '../../cobol/model/index.ts';
import { isFloatingPoint } from '../data/format.ts';
import { initializeItem } from '../data/initial.ts';
import { sum, type Code, type Emitter } from './emitter.ts';
import { senderOf } from './moves.ts';
import { constantPlace, countOf, isWideItem, placeOf, textPlace, type Place } from './places.ts';
import { copyBytes, fillPlace, moveBytes } from './texts.ts';

function matches(wanted: Category, item: DataItem): boolean {
  return wanted === item.category || (wanted === 'numeric' && isFloatingPoint(item));
}

/** What happens to an elementary item: a move, its VALUE, its default, or nothing. */
function initializerOf(statement: InitializeStatement, item: DataItem): Expression | 'value' | 'default' | undefined {
  const { toValue, replacing, toDefault } = statement;
  if (item.value && toValue && (toValue === 'all' || toValue.some((category) => matches(category, item))))
    return 'value';
  const replacement = replacing.find(({ category }) => matches(category, item));
  if (replacement) return replacement.value;
  return toDefault || (!toValue && replacing.length === 0) ? 'default' : undefined;
}

function isSkipped(statement: InitializeStatement, child: DataItem): boolean {
  const filler = child.name === 'FILLER' && child.children.length === 0 && !statement.withFiller;
  return (
    filler ||
    child.redefines !== undefined ||
    child.category === 'index' ||
    (child.category === 'pointer' && !statement.toDefault)
  );
}

/** Then one image serves for the whole item. */
function takesDefaultsThroughout(statement: InitializeStatement, item: DataItem): boolean {
  if (item.children.length === 0) return initializerOf(statement, item) === 'default';
  const kept = item.children.filter((child) => !child.redefines);
  const covered = kept.reduce((total, child) => total + child.size * (child.occurs?.max ?? 1), 0);
  const whole = covered === item.size && item.variableTables.length === 0;
  return whole && kept.every((child) => !isSkipped(statement, child) && takesDefaultsThroughout(statement, child));
}

/** `greatest` says that tables have their greatest length, as in any receiver that holds its own DEPENDING ON item. */
function initializePlace(
  out: Emitter,
  statement: InitializeStatement,
  item: DataItem,
  place: Place,
  greatest: boolean,
): void {
  const { characters, collation } = out.context;
  const initializer = item.children.length === 0 ? initializerOf(statement, item) : undefined;
  if (initializer === 'value' || takesDefaultsThroughout(statement, item)) {
    const image = new Uint8Array(item.size);
    initializeItem(item, image, 0, characters, initializer === 'value' ? collation : undefined);
    if (image.every((byte) => byte === image[0])) fillPlace(out, place, image.subarray(0, 1));
    else copyBytes(out, constantPlace(out, image), place, item.size);
    return;
  }
  if (typeof initializer === 'object') senderOf(out, initializer)(place);
  for (const child of item.children.filter((each) => !isSkipped(statement, each))) {
    const initializeAt = (offset: Code): void =>
      initializePlace(
        out,
        statement,
        child,
        { ...textPlace(place.bytes, offset, child.size, isWideItem(child)), item: child },
        greatest,
      );
    const start = sum(place.offset, child.offset - item.offset);
    if (!child.occurs) initializeAt(start);
    else {
      const end = out.hold(`${start}+${greatest ? child.occurs.max : countOf(out, child)}*${child.size}`);
      const offset = out.temporary(start);
      out.run(`for(;${offset}<${end};${offset}+=${child.size})${out.block(() => initializeAt(offset))}`);
    }
  }
}

export function lowerInitialize(out: Emitter, statement: InitializeStatement): void {
  for (const target of statement.targets) {
    const place = placeOf(out, target, true);
    if (place.item) initializePlace(out, statement, place.item, place, place.size !== undefined);
    else {
      const category = place.wide ? 'national' : 'alphanumeric';
      const initializer = initializerOf(statement, { ...target.item, category, value: undefined });
      if (typeof initializer === 'object') senderOf(out, initializer)(place);
      else if (initializer) moveBytes(out, textPlace(place.bytes, 0, 0), place);
    }
  }
}
