// What statements on files and reports read and write.
import type {
  CobolFile,
  ReadStatement,
  Report,
  ReportEntry,
  SortStatement,
  Statement,
  WriteStatement,
} from '../../cobol/model/index.ts';
import { accessOfItem, type Access } from './access.ts';
import type { EffectCollector } from './effects.ts';

/** A file's record area, named by its longest record. */
export function recordAreaOf(file: CobolFile): Access | undefined {
  const longest = file.records.reduce((best, record) => (record.size > best.size ? record : best), file.records[0]);
  return file.records.length > 0 ? accessOfItem(longest) : undefined;
}

/** The files that a statement acts on. */
export function filesOf(statement: Statement): readonly CobolFile[] {
  switch (statement.kind) {
    case 'open':
    case 'close':
      return statement.files.map(({ file }) => file);
    case 'read':
    case 'return':
    case 'write':
    case 'rewrite':
    case 'release':
    case 'delete':
    case 'start':
      return [statement.file];
    case 'sort':
    case 'merge':
      return [statement.file, ...statement.using, ...statement.giving];
    case 'generate':
      return [statement.report.file];
    case 'initiate':
    case 'terminate':
      return statement.reports.map((report) => report.file);
    default:
      return [];
  }
}

export function readKey(effects: EffectCollector, file: CobolFile, key = file.keys.at(0)?.item): void {
  effects.readItem(file.organization === 'relative' ? file.relativeKey : key);
}

export function collectRead(effects: EffectCollector, statement: ReadStatement): void {
  const { file, into } = statement;
  if (statement.direction === 'key') readKey(effects, file, statement.key);
  else effects.writeItem(file.relativeKey, 'input', false);
  effects.writeItem(file.dependingOn, 'input', false);
  const record = recordAreaOf(file);
  if (!record) return;
  // After an unsuccessful READ the record area is undefined, but the INTO item is left alone.
  effects.write(record, 'input');
  if (into) effects.write(effects.address(into), 'copied', [record], false);
}

export function collectWrite(effects: EffectCollector, statement: WriteStatement): void {
  const { file, from, advancing } = statement;
  if (from) {
    effects.read(from);
    effects.assign(statement.record, from);
  }
  effects.output(statement.record);
  effects.readItem(file.dependingOn);
  if (file.access !== 'sequential') effects.readItem(file.relativeKey);
  else if (statement.kind === 'write') effects.writeItem(file.relativeKey, 'status');
  if (advancing && advancing.by !== 'page' && advancing.by.kind !== 'device') effects.read(advancing.by);
  effects.writeItem(file.linage?.counter, 'status');
}

export function collectSort(effects: EffectCollector, statement: SortStatement): void {
  const work = recordAreaOf(statement.file);
  if (!work) return;
  if (statement.inputProcedure && statement.giving.length > 0) effects.write(work, 'input');
  for (const record of statement.using.map(recordAreaOf)) {
    if (!record) continue;
    effects.write(record, 'input');
    effects.write(work, 'copied', [record], false);
  }
  for (const { item } of statement.keys) effects.readItem(item);
  for (const record of statement.giving.map(recordAreaOf)) {
    if (!record) continue;
    effects.use(work);
    effects.write(record, 'copied', [work]);
    effects.outputs.push(record);
  }
}

export function collectReport(effects: EffectCollector, report: Report): void {
  const visit = (entry: ReportEntry): void => {
    effects.output(entry.source);
    for (const sum of entry.sums) sum.operands.forEach((operand) => effects.output(operand));
    if (entry.sums.length > 0) effects.writeItem(entry.item, 'unknown', false);
    entry.children.forEach(visit);
  };
  report.groups.forEach(visit);
  for (const control of report.controls) {
    if (control !== 'final') effects.readItem(control);
  }
  effects.writeItem(report.lineCounter, 'status');
  effects.writeItem(report.pageCounter, 'status');
}
