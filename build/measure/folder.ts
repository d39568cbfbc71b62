// What the measuring scripts share: a scratch copy of a folder, opened as the workbench opens it, and real `git apply`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Codebase } from '../../core/mainframe/codebase.ts';
import type { ChangeSet } from '../../core/refactor/change-set.ts';
import type { Verdict } from '../../core/refactor/gate/report.ts';
import { writePatch } from '../../core/refactor/patch/write.ts';
import { openSession } from '../../core/workbench/session.ts';

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'himotoku-measure-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Copies a folder to `destination`, which must not exist, or else to a scratch folder. */
export function copyOf(folder: string, destination = join(scratchFolder(), 'copy')): string {
  cpSync(folder, destination, { recursive: true, errorOnExist: true, force: false });
  return destination;
}

export async function codebaseAt(folder: string): Promise<Codebase> {
  const session = await openSession(folder, { stateDirectory: scratchFolder(), threads: 0 });
  const { codebase } = session.context;
  session.close();
  return codebase;
}

export function gitApply(folder: string, changes: ChangeSet, verdict: Verdict): void {
  if (changes.length > 0)
    execFileSync('git', ['apply', '--whitespace=nowarn', '-'], { cwd: folder, input: writePatch(changes, verdict) });
}

/** Such as `3 proven, 1 tested`. */
export function tally(values: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].map(([value, count]) => `${count} ${value}`).join(', ') || 'none';
}
