// Outlines in the index. They are filled in after the semantic pass, so any of them may be absent.
import { createHash } from 'node:crypto';
import type { Outline } from '../syntax/model.ts';
import type { SourceFile } from '../text/source-file.ts';
import { parseStored } from './schema.ts';
import type { Database } from './sqlite.ts';

export interface OutlinedMember {
  readonly id: number;
  readonly path: string;
}

/** An outline is kept with the text that it describes, since a file may be read before the index has caught up. */
function hashOf({ text }: SourceFile): string {
  return createHash('sha1').update(text).digest('base64');
}

export function unoutlinedMembers(database: Database): OutlinedMember[] {
  return database.all(`
    SELECT id, path FROM files WHERE kind IN ('program', 'copybook') AND id NOT IN (SELECT file FROM outlines)
    ORDER BY kind DESC, library, path`);
}

export function storeOutline(database: Database, { id }: OutlinedMember, source: SourceFile, outline: Outline): void {
  database.run('INSERT OR REPLACE INTO outlines VALUES (?, ?, ?)', id, hashOf(source), JSON.stringify(outline));
}

export function storedOutline(database: Database, source: SourceFile): Outline | undefined {
  const sql = 'SELECT json FROM outlines JOIN files ON id = file WHERE path = ? AND text_hash = ?';
  const row = database.get<{ json: string }>(sql, source.path, hashOf(source));
  return row && parseStored<Outline>(row.json);
}
