// The opened folder, its members, and the long work going on in it.
import { create } from 'zustand';
import { request, type RequestOptions } from '../client/connection.ts';
import type { MemberSummary, Method, OpenedFolder, ParamsOf, Progress, ResultOf } from '../client/types.ts';
import type { Label } from './preferences.ts';

interface FolderState {
  readonly folder: OpenedFolder | undefined;
  readonly members: readonly MemberSummary[];
  readonly byPath: ReadonlyMap<string, MemberSummary>;
  /** Counts changes to the index. */
  readonly revision: number;
}

export const useFolder = create<FolderState>(() => ({
  folder: undefined,
  members: [],
  byPath: new Map(),
  revision: 0,
}));

export function memberOf(file: string | undefined): MemberSummary | undefined {
  return file === undefined ? undefined : useFolder.getState().byPath.get(file);
}

/** Makes every live query ask again, as after writing files that the index does not follow. */
export function refreshQueries(): void {
  useFolder.setState(({ revision }) => ({ revision: revision + 1 }));
}

export interface Job {
  readonly controller: AbortController;
  readonly title: Label;
  readonly progress?: Progress | undefined;
}

export const useJobs = create<{ readonly jobs: readonly Job[] }>(() => ({ jobs: [] }));

/** A request that outlives the view that started it, with its progress and a cancel button in the status bar. */
export async function runJob<M extends Method>(
  title: Label,
  method: M,
  params: ParamsOf<M>,
  options: RequestOptions<M> = {},
): Promise<ResultOf<M>> {
  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, ...(options.signal ? [options.signal] : [])]);
  const onProgress = (progress: Progress): void => {
    useJobs.setState(({ jobs }) => ({
      jobs: jobs.map((job) => (job.controller === controller ? { ...job, progress } : job)),
    }));
    options.onProgress?.(progress);
  };
  useJobs.setState(({ jobs }) => ({ jobs: [...jobs, { controller, title }] }));
  try {
    return await request(method, params, { ...options, signal, onProgress });
  } finally {
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.controller !== controller) }));
  }
}
