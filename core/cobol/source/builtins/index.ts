// Vendor members that users' libraries never hold, generated on first use from their documented layouts.
import type { SourceFile } from '../../../text/source-file.ts';
import { CICS_MEMBERS } from './cics.ts';
import { DATABASE_MEMBERS } from './database.ts';

const MEMBERS = new Map(Object.entries({ ...CICS_MEMBERS, ...DATABASE_MEMBERS }));

const BUILTIN_FOLDER = '<builtin>/';

const generated = new Map<string, SourceFile>();

/** Takes a member's name, or the path that this function gave it. */
export function builtinMember(nameOrPath: string): SourceFile | undefined {
  const name = nameOrPath.replace(BUILTIN_FOLDER, '').toUpperCase();
  const known = generated.get(name);
  const lines = known ? undefined : MEMBERS.get(name)?.();
  if (!lines) return known;
  const text = lines.map((line) => `       ${line}\n`).join('');
  const source: SourceFile = { path: BUILTIN_FOLDER + name, text, encoding: 'utf8' };
  generated.set(name, source);
  return source;
}
