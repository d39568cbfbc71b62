// Data description entries, and the tree that their level numbers make.
import { createArea, createItem, type OpenItem } from '../binder/items.ts';
import { settleRenames } from '../binder/storage.ts';
import { problems, WANTED } from '../messages.ts';
import type { CobolFile, ConditionName, DataItem, DataSection, StorageArea, Token } from '../model/index.ts';
import { recordOf } from '../walk.ts';
import { parseConstantEntry } from './constants.ts';
import { ParseFailure } from './cursor.ts';
import { atDataClause, parseDataClause, parseTableKey } from './data-clauses.ts';
import { atHeader } from './headers.ts';
import { atLiteral, parseLiteral, parseValueRange } from './literals.ts';
import type { Parser } from './parser.ts';

/** Clauses that a section has beyond those of ordinary data. */
export interface ExtraClauses {
  at(): boolean;
  parse(item: DataItem): void;
}

/** Reads the entries of one section, or of one file or report. */
export class EntryReader {
  private readonly parser: Parser;
  private readonly section: DataSection;
  private readonly file: CobolFile | undefined;
  private readonly extra: ExtraClauses | undefined;
  private readonly records: DataItem[] = [];
  private latest: DataItem | undefined;
  /** A copybook alone, or a missing one, may leave entries without their level 01. */
  fragment = false;

  constructor(parser: Parser, section: DataSection, file?: CobolFile, extra?: ExtraClauses) {
    this.parser = parser;
    this.section = section;
    this.file = file;
    this.extra = extra;
  }

  /** Notes that a copybook is missing here. It may continue the open record. */
  missing(): void {
    this.parser.scope.missingDeclarations = true;
    this.fragment = true;
    const open = this.latest?.picture ? this.latest.parent : this.latest;
    if (open) open.incomplete = true;
  }

  read(): void {
    const { parser } = this;
    const first = parser.token;
    const level = /^\d\d?$/.test(first.value) && first.kind === 'number' ? Number(first.value) : 0;
    if (level === 0 || (level > 49 && ![66, 77, 78, 88].includes(level))) throw parser.unexpected(WANTED.level);
    parser.advance();
    if (level === 88) return this.readCondition(first);
    if (level === 66) return this.readRenames(first);
    if (level === 78 || parser.wordAt(1) === 'CONSTANT') return parseConstantEntry(parser);
    const named = !parser.accept('FILLER') && parser.word !== '' && !this.atClause();
    const item = this.place(first, level, named ? parser.advance() : undefined);
    if (!parser.entry(() => this.readClauses(item))) item.incomplete = true;
    item.last = parser.previous();
  }

  private atClause(): boolean {
    const { parser } = this;
    // Words such as NATIONAL are names where the dialect does not reserve them.
    return (
      !(parser.compilation.dialect === 'cobol85' && parser.atName()) && (atDataClause(parser) || !!this.extra?.at())
    );
  }

  private readClauses(item: DataItem): void {
    const { parser, extra } = this;
    while (!parser.acceptPeriod()) {
      if (parser.atKind('missing')) {
        item.incomplete = true;
        return;
      }
      if (extra?.at()) extra.parse(item);
      else if (this.atNextEntry()) return parser.assumePeriod();
      else if (parser.accept('REDEFINES')) item.redefines = this.redefined(item.parent, item);
      else parseDataClause(parser, item);
    }
  }

  private atNextEntry(): boolean {
    const { parser } = this;
    if (parser.atKind('number')) return parser.token.line !== parser.previous().line && parser.wordAt(1) !== '';
    return parser.token.inAreaA && atHeader(parser);
  }

  private parentFor(first: Token, level: number, nameToken: Token | undefined): DataItem | undefined {
    if (level === 1 || level === 77) return undefined;
    let parent = this.latest?.renames ? undefined : this.latest;
    while (parent && parent.level >= level) parent = parent.parent;
    if (parent) return parent;
    if (!this.fragment) this.parser.report(first, problems.noRecord(nameToken?.text ?? 'FILLER'));
    const record = this.create(first, 1, undefined, undefined, this.newArea());
    record.incomplete = this.parser.scope.missingDeclarations;
    return record;
  }

  private newArea(): StorageArea {
    return this.file?.area ?? createArea(this.parser.compilation, this.parser.program.areas, this.section);
  }

  private place(first: Token, level: number, nameToken: Token | undefined): OpenItem {
    const parent = this.parentFor(first, level, nameToken);
    const redefines = this.parser.accept('REDEFINES') ? this.redefined(parent, undefined) : undefined;
    const item = this.create(first, level, nameToken, parent, parent?.area ?? redefines?.area ?? this.newArea());
    item.redefines = redefines;
    return item;
  }

  private create(
    first: Token,
    level: number,
    nameToken: Token | undefined,
    parent: DataItem | undefined,
    area: StorageArea,
  ): OpenItem {
    const { parser, section, file } = this;
    const name = nameToken?.value ?? 'FILLER';
    const item = createItem(parser.compilation, { first, level, name, nameToken, section, area });
    item.parent = parent;
    if (nameToken) parser.declare(item);
    this.latest = item;
    if (parent) {
      parent.children.push(item);
      return item;
    }
    item.file = file;
    item.global = file?.global ?? false;
    for (const list of [this.records, area.records, parser.program.records, file?.records]) list?.push(item);
    return item;
  }

  /** Reads the name after REDEFINES. `late` is the item itself, when other clauses came first. */
  private redefined(parent: DataItem | undefined, late: DataItem | undefined): DataItem | undefined {
    const { parser } = this;
    const name = parser.expectWord(WANTED.dataName);
    while (parser.accept('OF', 'IN')) parser.advance();
    const target = (parent?.children ?? this.records).findLast((item) => item.name === name.value && item !== late);
    if (!target) {
      if (!this.fragment) parser.report(name, problems.badRedefines(name.text));
      if (parent) parent.incomplete = true;
      return undefined;
    }
    parser.mention(name, target);
    if (late && late.area !== target.area) {
      late.area.records.length = 0;
      late.area = target.area;
      target.area.records.push(late);
    }
    return target;
  }

  private readCondition(first: Token): void {
    const { parser, latest: item } = this;
    const nameToken = parser.expectWord(WANTED.conditionName);
    parser.skip('VALUE', 'VALUES', 'IS', 'ARE');
    const values = [parseValueRange(parser)];
    while (atLiteral(parser) && !(this.atNextEntry() && !['THRU', 'THROUGH'].includes(parser.wordAt(1)))) {
      values.push(parseValueRange(parser));
    }
    parser.skip('WHEN', 'SET', 'TO');
    const hasFalse = parser.accept('FALSE');
    parser.skip('IS');
    const whenFalse = hasFalse ? parseLiteral(parser) : undefined;
    if (this.atNextEntry()) parser.assumePeriod();
    else parser.expectPeriod();
    if (!item) {
      if (!this.fragment) parser.report(first, problems.noRecord(nameToken.text));
      return;
    }
    const span = { first, last: parser.previous() };
    const name = nameToken.value;
    const condition: ConditionName = { kind: 'condition-name', ...span, name, nameToken, item, values, whenFalse };
    item.conditions.push(condition);
    parser.declare(condition);
  }

  private readRenames(first: Token): void {
    const { parser, section } = this;
    const nameToken = parser.expectWord();
    if (!this.latest) throw new ParseFailure(first, problems.noRecord(nameToken.text));
    const record = recordOf(this.latest);
    const head = { first, level: 66, name: nameToken.value, nameToken, section, area: record.area };
    const item = createItem(parser.compilation, head);
    item.parent = record;
    item.renames = { from: record, thru: undefined };
    item.incomplete = true;
    parser.declare(item);
    this.latest = item;
    parser.expect('RENAMES');
    parser.defer('afterLayout', () => {
      const from = parseTableKey(parser, record);
      settleRenames(parser, item, from, parser.accept('THRU', 'THROUGH') ? parseTableKey(parser, record) : undefined);
    });
    parser.skipPastPeriod();
    item.last = parser.previous();
  }
}
