// What arithmetic, move and string statements read and write.
import type {
  ArithmeticStatement,
  CorrespondingStatement,
  DataItem,
  InitializeStatement,
  InspectStatement,
  SetStatement,
  StringStatement,
  UnstringStatement,
} from '../../cobol/model/index.ts';
import { accessOfItem, type Access } from './access.ts';
import { sourcesOf, type EffectCollector } from './effects.ts';

export function collectArithmetic(effects: EffectCollector, statement: ArithmeticStatement): void {
  // ON SIZE ERROR leaves a receiver that would overflow as it was.
  const always = !statement.handlers;
  effects.read(statement.value);
  for (const { target } of statement.receivers) {
    if (statement.operator) effects.update(target, [statement.value], always);
    else effects.assign(target, statement.value, always);
  }
  if (statement.remainder) {
    effects.write(effects.address(statement.remainder), 'computed', sourcesOf(statement.value), always);
  }
}

export function collectCorresponding(effects: EffectCollector, statement: CorrespondingStatement): void {
  for (const { from, to } of statement.pairs) {
    effects.read(from);
    if (statement.verb === 'MOVE') effects.assign(to, from);
    else effects.update(to, [from], !statement.handlers);
  }
}

function holdsFiller(item: DataItem): boolean {
  return item.children.some(
    (child) => !child.redefines && (child.children.length ? holdsFiller(child) : !child.nameToken),
  );
}

/** The parts of a group that INITIALIZE sets, each as large as it can be: elementary FILLER keeps its bytes. */
function initializedParts(item: DataItem): DataItem[] {
  if (!holdsFiller(item) || item.occurs) return [item];
  return item.children
    .filter((child) => !child.redefines && (child.nameToken || child.children.length > 0))
    .flatMap(initializedParts);
}

export function collectInitialize(effects: EffectCollector, statement: InitializeStatement): void {
  for (const { value } of statement.replacing) effects.read(value);
  const sources = statement.replacing.flatMap(({ value }) => sourcesOf(value));
  const kind = sources.length > 0 ? 'computed' : 'constant';
  const always = statement.toDefault || (statement.replacing.length === 0 && !statement.toValue);
  for (const target of statement.targets) {
    const whole = effects.address(target);
    const undivided = statement.withFiller || target.modifier || target.item.dimensions.length > 0;
    for (const part of undivided ? [target.item] : initializedParts(target.item)) {
      const access: Access = part === target.item ? whole : accessOfItem(part);
      const size = part !== target.item && part.occurs ? part.size * part.occurs.max : undefined;
      const filled = size === undefined ? access : { ...access, end: access.start + size, repeats: [], exact: true };
      effects.write(filled, kind, sources, always);
    }
  }
}

export function collectSet(effects: EffectCollector, statement: SetStatement): void {
  const { value } = statement;
  effects.read(value);
  for (const target of statement.targets) {
    if (target.kind !== 'reference') {
      // A record that is given an address shows whatever lies there.
      if (target.operand.kind === 'reference') effects.writeReference(target.operand, 'unknown');
    } else if (statement.mode === 'up' || statement.mode === 'down') {
      effects.update(target, [value]);
    } else {
      effects.assign(target, value);
    }
  }
}

export function collectString(effects: EffectCollector, statement: StringStatement): void {
  for (const { value, delimiter } of statement.sources) {
    effects.read(value);
    effects.read(delimiter);
  }
  const values = statement.sources.map(({ value }) => value);
  const sources = values.flatMap(sourcesOf);
  const fixed = sources.length === 0 && values.every((value) => value.kind !== 'function');
  effects.write(effects.address(statement.into), fixed ? 'constant' : 'computed', sources, false);
  effects.update(statement.pointer, values);
}

export function collectUnstring(effects: EffectCollector, statement: UnstringStatement): void {
  effects.read(statement.source);
  for (const { value } of statement.delimiters) effects.read(value);
  const sources = sourcesOf(statement.source);
  for (const { target, delimiterIn, countIn } of statement.receivers) {
    for (const receiver of [target, delimiterIn, countIn]) {
      if (receiver) effects.write(effects.address(receiver), 'computed', sources, false);
    }
  }
  effects.update(statement.pointer, [statement.source]);
  effects.update(statement.tallying, [statement.source]);
}

export function collectInspect(effects: EffectCollector, statement: InspectStatement): void {
  const { subject, tallying, replacing, converting } = statement;
  for (const phrase of [...tallying, ...replacing, ...(converting ? [converting] : [])]) {
    if ('pattern' in phrase) effects.read(phrase.pattern);
    effects.read(phrase.before);
    effects.read(phrase.after);
  }
  const replacements = [...replacing.map(({ by }) => by), converting?.from, converting?.to];
  for (const replacement of replacements) effects.read(replacement);
  for (const { counter } of tallying) effects.update(counter, [subject]);
  if (subject.kind === 'reference' && (replacing.length > 0 || converting)) effects.update(subject, replacements);
  else effects.read(subject);
}
