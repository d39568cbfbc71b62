// Report Writer: control breaks, sums, and the placing of report groups on pages.
import type {
  CobolFile,
  DataItem,
  DataReference,
  Expression,
  GenerateStatement,
  LinePosition,
  Report,
  ReportControlStatement,
  ReportEntry,
  ReportGroupType,
  Statement,
  SuppressStatement,
} from '../cobol/model/index.ts';
import type { Field } from './api/ports.ts';
import { addDecimals, atScale, decimal, parseDecimal, type Decimal } from './data/decimal.ts';
import { readNumber, writeNumber } from './data/numeric.ts';
import { badAddress, badData, Fault, UNHANDLED_CONDITION } from './fault.ts';
import { referenceTo } from './lower/places.ts';
import { requireSuccess, runDeclarative } from './machine/file-statements.ts';
import type { LoadedProgram } from './machine/loaded-program.ts';

const BODY_TYPES: readonly (ReportGroupType | undefined)[] = ['control-heading', 'detail', 'control-footing'];

function flatten(entry: ReportEntry): ReportEntry[] {
  return [entry, ...entry.children.flatMap(flatten)];
}

/** A report file with no RECORD clause has records as long as its widest line. */
export function withReportWidth(file: CobolFile): CobolFile {
  if (file.reports.length === 0 || file.maxLength > 0) return file;
  const entries = file.reports.flatMap(({ groups }) => groups.flatMap(flatten));
  const width = Math.max(1, ...entries.map(({ column, item }) => (column === undefined ? 0 : column - 1 + item.size)));
  return { ...file, minLength: width, maxLength: width };
}

const moves = new WeakMap<ReportEntry, Statement>();

/** SOURCE is an implied MOVE. */
function moveFor(entry: ReportEntry, value: Expression): Statement {
  const { first, last } = entry.item;
  const move = moves.get(entry) ?? {
    kind: 'move',
    id: -1,
    paragraph: -1,
    terminator: undefined,
    first,
    last,
    value,
    targets: [referenceTo(entry.item)],
  };
  moves.set(entry, move);
  return move;
}

/** One report, from INITIATE to TERMINATE. */
export class ReportWriter {
  suppressed = false;
  private readonly frame: LoadedProgram;
  private readonly report: Report;
  /** Major to minor. FINAL is always there. */
  private readonly controls: (DataItem | 'final')[];
  private readonly counters: Map<
    DataItem,
    { readonly entry: ReportEntry; readonly group: ReportEntry; total: Decimal }
  >;
  /** The controls' bytes at the last GENERATE. Absent before the first. */
  private previous: Uint8Array[] | undefined;
  private writtenLine = 0;
  private newPage = false;
  private bodyOnPage = false;
  private indicate = true;
  /** An absolute NEXT GROUP that belongs to the next page. */
  private savedLine = 0;

  constructor(frame: LoadedProgram, report: Report) {
    this.frame = frame;
    this.report = report;
    this.controls = ['final', ...report.controls.filter((control) => control !== 'final')];
    const summed = report.groups.flatMap((group) =>
      flatten(group)
        .filter(({ sums }) => sums.length > 0)
        .map((entry) => ({ entry, group, total: decimal(0) })),
    );
    this.counters = new Map(summed.map((counter) => [counter.entry.item, counter]));
    this.line = 0;
    this.field(report.pageCounter).set(1);
    for (const item of this.counters.keys()) this.setCounter(item, decimal(0));
  }

  private field(item: DataItem): Field {
    return this.frame.field(item) ?? badAddress(item.name);
  }

  private get line(): number {
    return this.field(this.report.lineCounter).number();
  }

  private set line(value: number) {
    this.field(this.report.lineCounter).set(value);
  }

  private group(type: ReportGroupType, control?: DataItem | 'final'): ReportEntry | undefined {
    return this.report.groups.find(
      (group) => group.type === type && (!control || (group.control ?? this.report.controls[0]) === control),
    );
  }

  private setCounter(item: DataItem, value: Decimal): void {
    const counter = this.counters.get(item);
    const scale = item.picture?.scale ?? 0;
    const { bytes, offset } = this.field(item);
    if (counter) counter.total = decimal(atScale(value, scale), scale);
    writeNumber(item, bytes, offset, this.frame.unit.characters, value);
  }

  private valueOf(operand: DataReference): Decimal {
    const total = this.counters.get(operand.item)?.total;
    if (total) return total;
    const field = this.frame.operand(operand);
    if (field.numeric || operand.item.category === 'numeric-edited')
      return readNumber(operand.item, field.bytes, field.offset, this.frame.unit.characters);
    return parseDecimal(field.text()) ?? badData(operand.item, field.bytes, field.offset, field.length);
  }

  /** Adds the operands that `wanted` picks to their counters. */
  private accumulate(wanted: (operand: DataReference, upon: readonly DataItem[], group: ReportEntry) => boolean): void {
    for (const [item, counter] of this.counters) {
      for (const { operands, upon } of counter.entry.sums) {
        for (const operand of operands)
          if (wanted(operand, upon, counter.group))
            this.setCounter(item, addDecimals(counter.total, this.valueOf(operand)));
      }
    }
  }

  private controlFields(): Uint8Array[] {
    return this.controls.map((control) => (control === 'final' ? new Uint8Array(0) : this.field(control).view()));
  }

  generate(detail: ReportEntry | undefined): void {
    const now = this.controlFields().map((bytes) => bytes.slice());
    const { previous } = this;
    const level = previous ? now.findIndex((bytes, index) => Buffer.compare(bytes, previous[index]) !== 0) : 0;
    if (!previous) {
      this.present(this.group('report-heading'));
      this.present(this.group('page-heading'));
    } else if (level >= 0) this.footings(level);
    if (level >= 0) {
      this.indicate = true;
      for (const control of this.controls.slice(level)) this.present(this.group('control-heading', control));
    }
    this.previous = now;
    this.accumulate(
      ({ item }, upon) => !this.counters.has(item) && (upon.length === 0 || !detail || upon.includes(detail.item)),
    );
    this.present(detail);
  }

  /** Footings see the controls as they were before the break. */
  private footings(level: number): void {
    const fields = this.controlFields();
    const now = fields.map((bytes) => bytes.slice());
    this.previous?.forEach((bytes, index) => fields[index].set(bytes));
    for (const control of this.controls.slice(level).reverse()) {
      const footing = this.group('control-footing', control);
      const isOwn = ({ item }: DataReference): boolean =>
        footing !== undefined && this.counters.get(item)?.group === footing;
      this.accumulate((operand, _, group) => isOwn(operand) && group === footing);
      this.accumulate((operand, _, group) => isOwn(operand) && group !== footing);
      this.present(footing, control === this.controls[level]);
      for (const [item, { entry, group }] of this.counters) {
        if (entry.resetOn ? entry.resetOn === control : group === footing) this.setCounter(item, decimal(0));
      }
    }
    now.forEach((bytes, index) => fields[index].set(bytes));
  }

  terminate(): void {
    if (!this.previous) return;
    this.footings(0);
    this.present(this.group('page-footing'));
    this.present(this.group('report-footing'));
  }

  private turnPage(): void {
    const counter = this.field(this.report.pageCounter);
    counter.set(counter.number() + 1);
    this.line = this.writtenLine = 0;
    this.newPage = this.indicate = true;
    this.bodyOnPage = false;
  }

  private advancePage(): void {
    this.present(this.group('page-footing'));
    this.turnPage();
    this.present(this.group('page-heading'));
    if (this.savedLine > 0) this.line = this.savedLine;
  }

  /** Turns the page if the group does not fit, and gives its first line. */
  private firstLine({ type }: ReportEntry, [first, ...rest]: readonly LinePosition[]): number {
    const { page } = this.report;
    const plus = first.plus ?? 1;
    if (!page) return first.line ?? this.line + plus;
    if (!BODY_TYPES.includes(type)) {
      if (type === 'report-footing' && first.nextPage) this.turnPage();
      const above =
        type === 'page-footing' || (type === 'report-footing' && !first.nextPage) ? page.footing : page.heading - 1;
      return first.line ?? Math.max(this.line, above) + plus;
    }
    const lowest = type === 'control-footing' ? page.footing : page.lastDetail;
    const last = rest.reduce((line, next) => next.line ?? line + (next.plus ?? 1), first.line ?? this.line + plus);
    const fits = first.line === undefined ? last <= lowest : this.line < first.line;
    if (this.bodyOnPage && (!fits || first.nextPage)) this.advancePage();
    const saved = this.savedLine > 0 && !this.bodyOnPage;
    if (saved) this.savedLine = 0;
    return first.line ?? (this.bodyOnPage ? this.line + plus : Math.max(page.firstDetail, this.line + 1));
  }

  private present(group: ReportEntry | undefined, spaced = true): void {
    if (!group) return;
    this.suppressed = false;
    runDeclarative(this.frame, [(use) => use.kind === 'reporting' && use.group === group.item]);
    if (this.suppressed) return;
    const lines = flatten(group).flatMap((entry) => (entry.line ? [{ entry, position: entry.line }] : []));
    lines.forEach(({ entry, position }, index) => {
      this.line =
        index === 0
          ? this.firstLine(
              group,
              lines.map((each) => each.position),
            )
          : (position.line ?? this.line + (position.plus ?? 1));
      this.print(entry);
    });
    if (lines.length > 0 && BODY_TYPES.includes(group.type)) this.bodyOnPage = true;
    if (group.type === 'detail') this.indicate = false;
    if (group.nextGroup && spaced) this.spaceAfter(group, group.nextGroup);
  }

  private spaceAfter({ type }: ReportEntry, { line, plus, nextPage }: LinePosition): void {
    const { page } = this.report;
    if (type === 'report-heading' && nextPage) this.turnPage();
    else if (!page || !BODY_TYPES.includes(type)) this.line = line ?? this.line + (plus ?? 0);
    else if (line !== undefined && line > this.line) this.line = line;
    else {
      this.savedLine = line ?? 0;
      this.line = plus === undefined ? page.footing : Math.min(page.footing, this.line + plus);
    }
  }

  private print(line: ReportEntry): void {
    const { frame, report } = this;
    const { file } = report;
    const connector = frame.module.connector(file);
    const record = connector.bytes.subarray(connector.offset, connector.offset + connector.file.maxLength);
    const write = (lines: number | 'page'): boolean =>
      requireSuccess(frame, file, connector.write(record.length, { before: false, lines }));
    record.fill(frame.unit.characters.space);
    if (this.newPage && this.line > 1) {
      write('page');
      this.writtenLine = 1;
      this.newPage = false;
    }
    for (const entry of flatten(line)) {
      const { item, column, source, groupIndicate } = entry;
      if (source) frame.execute(moveFor(entry, source));
      if (column === undefined || column > record.length || (groupIndicate && !this.indicate)) continue;
      record.set(
        this.field(item)
          .view()
          .subarray(0, record.length - column + 1),
        column - 1,
      );
    }
    write(this.newPage ? 'page' : Math.max(0, this.line - this.writtenLine));
    this.newPage = false;
    this.writtenLine = this.line;
  }
}

function notInitiated({ name }: Report): never {
  const message = {
    en: `The report ${name} has not been initiated.`,
    ja: `報告書 ${name} は INITIATE されていません。`,
  };
  throw new Fault('file-error', UNHANDLED_CONDITION, message, name);
}

export function runReportStatement(
  frame: LoadedProgram,
  statement: ReportControlStatement | GenerateStatement | SuppressStatement,
): void {
  const { reports } = frame.module;
  if (statement.kind === 'suppress') for (const writer of reports.values()) writer.suppressed = true;
  else if (statement.kind === 'generate')
    (reports.get(statement.report) ?? notInitiated(statement.report)).generate(statement.detail);
  else {
    for (const report of statement.reports) {
      if (statement.kind === 'initiate') reports.set(report, new ReportWriter(frame, report));
      else {
        (reports.get(report) ?? notInitiated(report)).terminate();
        reports.delete(report);
      }
    }
  }
}
