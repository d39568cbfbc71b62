// An indexed folder whose requests run on the calling thread, for the command line, the library and tests.
import type { Language } from '../text/localized.ts';
import type { EventOf, InputOf, Method, ParamsOf, Progress, ResultOf } from './api/index.ts';
import type { Context } from './handler.ts';

export interface SessionOptions {
  readonly stateDirectory?: string;
  readonly language?: Language;
  readonly onProgress?: (progress: Progress) => void;
}

export interface RequestOptions<M extends Method> {
  readonly onEvent?: (event: EventOf<M>) => void;
  /** Supplies what `receive` returns. Giving undefined cancels the request. */
  readonly nextInput?: () => InputOf<M> | undefined;
}

export interface Session {
  readonly context: Context;
  request<M extends Method>(method: M, params: ParamsOf<M>, options?: RequestOptions<M>): Promise<ResultOf<M>>;
  close(): void;
}

export function openSession(folder: string, options: SessionOptions = {}): Promise<Session> {
  return Promise.reject(new Error(`The index is not built yet: ${folder} ${options.language}`));
}
