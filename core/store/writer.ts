// Every change to the index's rows. Each leaves the index true, so a process may be killed between any two.
import { memberName } from '../cobol/source/words.ts';
import type { Severity } from '../text/diagnostic.ts';
import type { Analysis } from './analyse.ts';
import { libraryOf, type Estate } from './estate.ts';
import { SKIPPED, type Inspection } from './inspect.ts';
import { advance, parseStored, RESULT_TABLES } from './schema.ts';
import type { Database } from './sqlite.ts';

export interface PendingFile {
  readonly id: number;
  readonly path: string;
  readonly size: number;
  readonly pending: number;
}

interface FileRow {
  readonly id: number;
  readonly name: string;
  readonly hash: string;
  readonly kind: string;
  readonly entry_names: string;
}

function fileRow(database: Database, path: string): FileRow | undefined {
  return database.get<FileRow>('SELECT id, name, hash, kind, entry_names FROM files WHERE path = ?', path);
}

function namesOf(row: FileRow): string[] {
  return [row.name, ...parseStored<string[]>(row.entry_names)];
}

function clearResults(database: Database, file: number): void {
  for (const table of RESULT_TABLES) database.run(`DELETE FROM ${table} WHERE file = ?`, file);
}

function markDependents(database: Database, names: readonly string[], mark: number): void {
  for (const name of new Set(names)) {
    database.run('UPDATE files SET pending = ? WHERE id IN (SELECT file FROM dependencies WHERE name = ?)', mark, name);
  }
}

export function removeFiles(database: Database, paths: readonly string[]): void {
  if (paths.length === 0) return;
  database.transaction(() => {
    const mark = advance(database, 'content');
    for (const path of paths) {
      const row = fileRow(database, path);
      if (!row) continue;
      clearResults(database, row.id);
      database.run('DELETE FROM outlines WHERE file = ?', row.id);
      database.run('DELETE FROM files WHERE id = ?', row.id);
      markDependents(database, namesOf(row), mark);
    }
    advance(database, 'members');
    advance(database, 'anything');
  });
}

const UPSERT_FILE = `
  INSERT INTO files (path, library, name, size, stamp, hash, kind, entry_names, encoding, pending)
  VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
  ON CONFLICT (path) DO UPDATE SET size = excluded.size, stamp = excluded.stamp, hash = excluded.hash,
    kind = excluded.kind, entry_names = excluded.entry_names, encoding = excluded.encoding, pending = excluded.pending`;

/** Says whether the list of members changed. */
function replaceFile(database: Database, estate: Estate, file: Inspection, mark: number, row?: FileRow): boolean {
  const { path, size, stamp, hash, kind, encoding } = file;
  const name = memberName(path);
  const entryNames = JSON.stringify(file.entryNames);
  const isMember = !SKIPPED.some((reason) => reason === kind);
  const library = libraryOf(estate, path);
  database.run(UPSERT_FILE, path, library, name, size, stamp, hash, kind, entryNames, encoding, isMember ? mark : 0);
  if (row) database.run('DELETE FROM outlines WHERE file = ?', row.id);
  if (row && !isMember) clearResults(database, row.id);
  markDependents(database, [name, ...file.entryNames, ...(row ? namesOf(row) : [])], mark);
  return row?.kind !== kind || row.entry_names !== entryNames;
}

/** Returns the paths whose content did change. */
export function storeInspections(database: Database, estate: Estate, files: readonly Inspection[]): string[] {
  return database.transaction(() => {
    const changed: string[] = [];
    let mark: number | undefined;
    let membersChanged = false;
    for (const file of files) {
      const row = fileRow(database, file.path);
      if (row?.hash === file.hash) {
        database.run('UPDATE files SET stamp = ? WHERE id = ?', file.stamp, row.id);
        continue;
      }
      mark ??= advance(database, 'content');
      if (replaceFile(database, estate, file, mark, row)) membersChanged = true;
      changed.push(file.path);
    }
    if (membersChanged) advance(database, 'members');
    if (changed.length > 0) advance(database, 'anything');
    return changed;
  });
}

function insertResults(database: Database, { id, path }: PendingFile, analysis: Analysis): void {
  const { dependencies, missing, diagnostics, symbols, signature, digests, facts } = analysis;
  const elsewhere = (file: string): string | null => (file === path ? null : file);
  for (const name of dependencies) database.run('INSERT INTO dependencies VALUES (?, ?)', name, id);
  for (const member of missing) database.run('INSERT INTO missing VALUES (?, ?)', id, member);
  if (diagnostics.length > 0) database.run('INSERT INTO diagnostics VALUES (?, ?)', id, JSON.stringify(diagnostics));
  if (symbols !== '') database.run('INSERT INTO symbols VALUES (?, ?)', id, symbols);
  if (signature) database.run('INSERT INTO signatures VALUES (?, ?)', id, signature);
  for (const [name, json] of digests) database.run('INSERT INTO digests VALUES (?, ?, ?)', id, name, json);
  facts.nodes.forEach((node, position) => {
    const values = [node.id, elsewhere(node.file), node.line, node.note ?? null];
    database.run('INSERT INTO nodes VALUES (?, ?, ?, ?, ?, ?)', id, position, ...values);
  });
  facts.edges.forEach(({ from, to, kind, certainty, file, line, detail }, position) => {
    const values = [from, to, kind, certainty, elsewhere(file), line, detail ? JSON.stringify(detail) : null];
    database.run('INSERT INTO edges VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)', id, position, ...values);
  });
}

const FINISH_FILE = `
  UPDATE files SET pending = 0, lines = ?, errors = ?, warnings = ?, encoding = coalesce(?, encoding)
  WHERE id = ? AND pending = ?`;

export function storeAnalyses(database: Database, files: readonly PendingFile[], analyses: readonly Analysis[]): void {
  database.transaction(() => {
    files.forEach((file, position) => {
      const analysis = analyses[position];
      const count = (severity: Severity): number =>
        analysis.diagnostics.filter((each) => each.severity === severity).length;
      const totals = [analysis.lines, count('error'), count('warning'), analysis.encoding ?? null];
      if (database.run(FINISH_FILE, ...totals, file.id, file.pending) === 0) return;
      clearResults(database, file.id);
      insertResults(database, file, analysis);
      if (!analysis.entryNames) return;
      const names = JSON.stringify(analysis.entryNames);
      const sql = 'UPDATE files SET entry_names = ? WHERE id = ? AND entry_names <> ?';
      if (database.run(sql, names, file.id, names) > 0) advance(database, 'members');
    });
    advance(database, 'anything');
  });
}
