// The texts that a field can hold at a statement, found by following VALUE clauses, moves and tables.
import type { DataItem, Expression, Literal, Program, Statement } from '../../cobol/model/index.ts';
import { recordOf } from '../../cobol/walk.ts';
import { displayWidth } from '../../text/columns.ts';
import { integerValue, plainRange, runsOf } from '../effects/access.ts';
import { accessOf, accessOfItem, overlaps, type Access, type ByteRange, type Write } from '../effects/index.ts';
import { areasPointedTo } from './lifetime.ts';
import { offsetsWithin, rangeKey, sharedPart, translate } from './ranges.ts';
import { dataFlowOf, type DataFlow, type Definition } from './reaching.ts';

export interface Values {
  /** Without trailing spaces, and without the blank value. */
  readonly texts: readonly string[];
  /** Whether it can also hold something that the program alone does not tell. */
  readonly open: boolean;
}

/** Stands for the second byte of a full-width character, so that positions in a text are byte positions. */
const TRAIL = '\u0000';
const MOST_ROWS = 2000;
const MOST_COMBINATIONS = 256;
const MOST_STEPS = 5000;
const LONGEST_CHAIN = 200;
const UNKNOWN: Values = { texts: [], open: true };

/** What a literal leaves in an item of this many bytes. Undefined unless that is plain text. */
function stored(literal: Expression, item: DataItem, size: number): string | undefined {
  if (literal.kind === 'figurative') return (literal.figurative === 'zero' ? '0' : ' ').repeat(size);
  if (literal.kind === 'number' && literal.scale === 0 && literal.unscaled >= 0n && item.usage === 'display') {
    const digits = String(literal.unscaled).padStart(literal.digits, '0');
    return item.category === 'numeric' ? digits.padStart(size, '0').slice(-size) : digits.padEnd(size);
  }
  if (literal.kind !== 'text') return undefined;
  const text = [...literal.text].map((character) => character.padEnd(displayWidth(character), TRAIL)).join('');
  return text.padEnd(size, literal.all ? text : ' ').slice(0, size);
}

/** Whether other programs can reach the item's bytes. */
export function isShared(range: ByteRange): boolean {
  const { based, externalName, records } = range.area;
  return based || externalName !== undefined || records.some(({ global }) => global);
}

/** The items whose VALUE clauses give a range its first contents. */
export function valuedItems(range: ByteRange, under = range.area.records.at(0)): (DataItem & { value: Literal })[] {
  if (!under || !overlaps(accessOfItem(under), range)) return [];
  if (under.value) return [under as DataItem & { value: Literal }];
  return under.children.filter(({ redefines }) => !redefines).flatMap((child) => valuedItems(range, child));
}

function initialValue(range: ByteRange): Values {
  if (isShared(range) || range.area.records.some(({ undeclared }) => undeclared)) return UNKNOWN;
  const cells = Array<string>(range.end - range.start).fill(' ');
  for (const item of valuedItems(range)) {
    const text = stored(item.value, item, item.size);
    if (text === undefined) return UNKNOWN;
    for (const { start } of runsOf(accessOfItem(item), MOST_ROWS)) {
      const end = Math.min(range.end, start + item.size);
      for (let byte = Math.max(range.start, start); byte < end; byte++) cells[byte - range.start] = text[byte - start];
    }
  }
  return { texts: [cells.join('')], open: false };
}

function union(all: readonly Values[]): Values {
  return { texts: [...new Set(all.flatMap(({ texts }) => texts))], open: all.some(({ open }) => open) };
}

function concatenate(left: Values, right: Values): Values {
  if (left.texts.length * right.texts.length > MOST_COMBINATIONS) return UNKNOWN;
  return { texts: left.texts.flatMap((head) => right.texts.map((tail) => head + tail)), open: left.open || right.open };
}

/** Whether a reference modification picks its bytes at run time. */
function slides({ reference }: Access): boolean {
  const { start, length } = reference?.modifier ?? {};
  return [start, length].some((operand) => operand !== undefined && integerValue(operand) === undefined);
}

/** Texts here keep their trailing spaces, and are as long as their range. */
class ValueFinder {
  private readonly flow: DataFlow;
  private steps = 0;
  private depth = 0;

  constructor(program: Program) {
    this.flow = dataFlowOf(program);
  }

  /** `seen` are the questions whose answers already count towards the same stretch of text. */
  at(statement: Statement, range: ByteRange, done: number, seen = new Set<string>()): Values {
    if (range.repeats.length > 0) {
      const rows = runsOf(range, MOST_ROWS + 1);
      const found = union(rows.slice(0, MOST_ROWS).map((row) => this.at(statement, row, done, seen)));
      return rows.length > MOST_ROWS ? { ...found, open: true } : found;
    }
    const key = `${statement.id} ${done} ${rangeKey(range)}`;
    if (seen.has(key)) return { texts: [], open: false };
    if (this.steps++ > MOST_STEPS || this.depth > LONGEST_CHAIN) return UNKNOWN;
    seen.add(key);
    this.depth++;
    const values = this.inRun(statement, range, done, seen);
    this.depth--;
    // Any program that is called on the way may change an EXTERNAL or GLOBAL item, or one whose address it was given.
    const isExposed = isShared(range) || areasPointedTo(this.flow.program).has(range.area);
    return isExposed && !range.area.based ? { ...values, open: true } : values;
  }

  private inRun(statement: Statement, range: ByteRange, done: number, seen: Set<string>): Values {
    const { definitions, initial } = this.flow.definitionsOf(statement, range, done);
    const parts = [...definitions.map(({ write, part }) => sharedPart(write.target, part)), ...initial];
    const cut = parts.flatMap(({ start, end }) => [start, end]).find((at) => at > range.start && at < range.end);
    if (cut !== undefined) {
      const left = this.at(statement, plainRange(range.area, range.start, cut), done);
      return concatenate(left, this.at(statement, plainRange(range.area, cut, range.end), done));
    }
    return union([...initial.map(initialValue), ...definitions.map((each) => this.written(each, range, seen))]);
  }

  private written({ statement, write, position }: Definition, range: ByteRange, seen: Set<string>): Values {
    const { target, kind, value, sources } = write;
    const length = range.end - range.start;
    const spansRows = target.repeats.length > 0 && length > target.end - target.start;
    if (spansRows || slides(target)) return UNKNOWN;
    if (kind === 'copied' && write.bytewise) {
      if (slides(sources[0])) return UNKNOWN;
      const source = translate(range, target, sources[0]);
      const found = source ? this.at(statement, source, position, seen) : { texts: [''], open: false };
      return { ...found, texts: found.texts.map((text) => text.padEnd(length).slice(0, length)) };
    }
    if (kind !== 'constant') return UNKNOWN;
    if (statement.kind === 'initialize') return { texts: [' '.repeat(length)], open: statement.replacing.length > 0 };
    const text = value && stored(value, target.item, target.end - target.start);
    const { start, end } = offsetsWithin(target, range);
    return text === undefined ? UNKNOWN : { texts: [text.slice(start, end).padEnd(length)], open: false };
  }
}

export function textValuesAt(program: Program, statement: Statement, operand: Expression): Values {
  if (operand.kind === 'text') return { texts: [operand.text.trim()], open: false };
  if (operand.kind === 'function' && /^(TRIM|UPPER-CASE)$/.test(operand.name) && operand.arguments.length > 0) {
    return textValuesAt(program, statement, operand.arguments[0]);
  }
  if (operand.kind !== 'reference' || recordOf(operand.item).undeclared || slides(accessOf(operand))) return UNKNOWN;
  const { texts, open } = new ValueFinder(program).at(statement, accessOf(operand), 0);
  const trimmed = texts.map((text) => text.replaceAll(TRAIL, '').trimEnd()).filter((text) => text !== '');
  return { texts: [...new Set(trimmed)], open };
}

/** The writes at which a range's value is first made, looking back through as many as `LONGEST_CHAIN` copies. */
export function* originsAt(program: Program, statement: Statement, range: ByteRange): Generator<Definition> {
  const flow = dataFlowOf(program);
  const seen = new Set<Write>();
  const pending = [{ at: statement, range, done: 0 }];
  for (const next of pending) {
    for (const definition of flow.definitionsOf(next.at, next.range, next.done).definitions) {
      const { write, position } = definition;
      if (seen.has(write)) continue;
      seen.add(write);
      if (write.kind === 'copied' && pending.length < LONGEST_CHAIN)
        pending.push({ at: definition.statement, range: write.sources[0], done: position });
      else yield definition;
    }
  }
}
