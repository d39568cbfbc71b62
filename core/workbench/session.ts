// An indexed folder whose requests run on the calling thread, for the command line, the library and tests.
import { isDamage } from '../store/sqlite.ts';
import type { Language } from '../text/localized.ts';
import type { EventOf, IndexSummary, InputOf, Method, ParamsOf, Progress, ResultOf } from './api/index.ts';
import { createContext, runRequest, throttled, type Caller } from './context.ts';
import { locateFolder } from './folder-location.ts';
import { FolderState, type RefreshRequest } from './folder-state.ts';
import type { Context } from './handler.ts';
import { systemLanguage } from './locale.ts';

export interface SessionOptions {
  readonly stateDirectory?: string;
  readonly language?: Language;
  readonly onProgress?: (progress: Progress) => void;
  /** Throw the index away first. */
  readonly rebuild?: boolean;
  /** How many threads index; 0 is the calling thread. By default it depends on the amount of work. */
  readonly threads?: number;
}

export interface RequestOptions<M extends Method> {
  readonly onEvent?: (event: EventOf<M>) => void;
  readonly signal?: AbortSignal;
  /** Supplies what `receive` returns. Giving undefined cancels the request. */
  readonly nextInput?: () => InputOf<M> | undefined;
}

export interface Session {
  readonly context: Context<never, never>;
  request<M extends Method>(method: M, params: ParamsOf<M>, options?: RequestOptions<M>): Promise<ResultOf<M>>;
  /** As of the last refresh. */
  readonly summary: IndexSummary;
  /** Catches up with changes on disk: all of them, or those at these paths. */
  refresh(paths?: readonly string[]): Promise<IndexSummary>;
  /** If `work` finds the index damaged, rebuilds it and runs `work` again. Requests do this by themselves. */
  recovering<Result>(work: () => Promise<Result>): Promise<Result>;
  /** A window does this by itself, in the background. */
  storeOutlines(): Promise<void>;
  close(): void;
}

export async function openSession(folder: string, options: SessionOptions = {}): Promise<Session> {
  const state = new FolderState(locateFolder(folder, options.stateDirectory));
  const progress = options.onProgress ?? ((): void => {});
  const written = new Set<string>();
  let summary: IndexSummary;

  async function catchUp(request: RefreshRequest): Promise<IndexSummary> {
    written.clear();
    ({ summary } = await state.refresh({ ...request, threads: options.threads }, throttled(progress)));
    return summary;
  }

  async function recovering<Result>(work: () => Promise<Result>, again = work): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (!isDamage(error)) throw error;
      state.discardIndex();
      await catchUp({});
      return again();
    }
  }

  function refresh(paths?: readonly string[]): Promise<IndexSummary> {
    return recovering(
      () => catchUp({ paths }),
      async () => summary,
    );
  }

  function callerFor<M extends Method>({ onEvent, nextInput, signal }: RequestOptions<M>): Caller {
    return {
      language: options.language ?? systemLanguage(),
      signal: signal ?? new AbortController().signal,
      isCancelled: () => signal?.aborted ?? false,
      progress,
      emit: (event) => onEvent?.(event as EventOf<M>),
      takeInput: (wait) => (wait ? nextInput?.() : undefined),
      wrote: (path) => written.add(path),
    };
  }

  try {
    if (options.rebuild) state.discardIndex();
    await refresh();
  } catch (error) {
    state.close();
    throw error;
  }
  return {
    get context() {
      return createContext(state, callerFor({})) as Context<never, never>;
    },
    get summary() {
      return summary;
    },
    async request<M extends Method>(method: M, params: ParamsOf<M>, requestOptions: RequestOptions<M> = {}) {
      const result = await recovering(() => runRequest(state, method, params, callerFor(requestOptions)));
      if (written.size > 0) await refresh();
      return result as ResultOf<M>;
    },
    refresh,
    recovering,
    async storeOutlines() {
      const { fillOutlines } = await import('./source/outlines.ts');
      await recovering(() => fillOutlines(state, { isCancelled: () => false, progress: throttled(progress) }));
    },
    close: () => state.close(),
  };
}
