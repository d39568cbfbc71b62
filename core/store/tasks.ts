// The two kinds of indexing work, as batches that run the same way on the calling thread or in a worker.
import { createCodebase } from '../mainframe/codebase-create.ts';
import type { Codebase, Member } from '../mainframe/codebase.ts';
import { Analyser, failedAnalysis, type Analysis } from './analyse.ts';
import { readEstateFile, type Estate, type FoundFile } from './estate.ts';
import { inspectFile, unreadable, type Inspection } from './inspect.ts';

export interface Sized {
  readonly path: string;
  readonly size: number;
}

/** What a thread needs to know before its first batch. */
export type TaskSetup =
  | { readonly task: 'inspect'; readonly estate: Estate }
  | { readonly task: 'analyse'; readonly estate: Estate; readonly members: readonly Member[] };

export interface Task<Item extends Sized, Result> {
  readonly setup: TaskSetup;
  /** The result for an item that crashed its worker, or never finished. */
  fallback(item: Item, error: unknown): Result;
}

export function estateCodebase(estate: Estate, members: readonly Member[]): Codebase {
  return createCodebase({ settings: estate.reading, members, read: (path) => readEstateFile(estate, path).bytes });
}

export function inspecting(estate: Estate): Task<FoundFile, Inspection> {
  return { setup: { task: 'inspect', estate }, fallback: unreadable };
}

export function analysing<Item extends Sized>(estate: Estate, members: readonly Member[]): Task<Item, Analysis> {
  return { setup: { task: 'analyse', estate, members }, fallback: (item, error) => failedAnalysis(item.path, error) };
}

/** Returns what gives a batch's results, in the order of its items. */
export function prepareTask(setup: TaskSetup): (batch: readonly Sized[]) => unknown[] {
  if (setup.task === 'inspect') return (batch) => batch.map((file) => inspectFile(setup.estate, file as FoundFile));
  const analyser = new Analyser(estateCodebase(setup.estate, setup.members), setup.estate.reading.encoding);
  return (batch) => batch.map((member) => analyser.analyse(member.path));
}
