// Builds the context that a handler works in, and runs one request in it.
import { readEstateFile } from '../store/estate.ts';
import type { Language } from '../text/localized.ts';
import type { Progress } from './api/index.ts';
import { cancellation } from './failure.ts';
import { FolderFiles } from './folder-files.ts';
import { noFolder } from './folder-location.ts';
import type { FolderState } from './folder-state.ts';
import type { Context, Secrets } from './handler.ts';
import { findHandler, validated } from './registry.ts';
import { readProjectSettings } from './settings/project.ts';
import { readUserSettings } from './settings/user.ts';

/** A request's link to whoever made it, on this thread or another. */
export interface Caller {
  readonly language: Language;
  readonly signal: AbortSignal;
  readonly secrets?: Secrets;
  isCancelled(): boolean;
  progress(progress: Progress): void;
  emit(event: unknown): void;
  /** Undefined when none is waiting, or with `wait`, when none will ever come. */
  takeInput(wait: boolean): unknown;
  /** A file of the folder was written or removed. */
  wrote(path: string): void;
}

const PROGRESS_INTERVAL_MS = 100;

/** Passes on a few reports a second, and always the last of a count. */
export function throttled(report: (progress: Progress) => void): (progress: Progress) => void {
  let reportedAt = -Infinity;
  return (progress) => {
    const now = performance.now();
    const finished = progress.total !== undefined && progress.done === progress.total;
    if (now - reportedAt < PROGRESS_INTERVAL_MS && !finished) return;
    reportedAt = now;
    report(progress);
  };
}

export function createContext(state: FolderState | undefined, caller: Caller): Context<unknown, unknown> {
  // A request sees one state of the folder throughout, unless it writes to it.
  const held = new Map<string, unknown>();

  function hold<Value>(name: string, make: () => Value): Value {
    if (!held.has(name)) held.set(name, make());
    return held.get(name) as Value;
  }

  function folder(): FolderState {
    if (!state) throw noFolder();
    return state;
  }

  function onWrite(path: string): void {
    held.clear();
    folder().forgetSources();
    caller.wrote(path);
  }

  const context: Context<unknown, unknown> = {
    hasFolder: state !== undefined,
    get codebase() {
      return hold('codebase', () => folder().codebase());
    },
    get index() {
      return folder().index;
    },
    get files() {
      return hold('files', () => new FolderFiles(folder().location.root, onWrite));
    },
    get settings() {
      return hold('settings', () => readProjectSettings(context.files));
    },
    get userSettings() {
      return hold('userSettings', readUserSettings);
    },
    get stateDirectory() {
      return folder().location.stateDirectory;
    },
    secrets: caller.secrets,
    language: caller.language,
    signal: caller.signal,
    readFile(path, limit) {
      const estate = hold('estate', () => folder().estate());
      return readEstateFile(estate, path, limit);
    },
    progress: throttled(caller.progress),
    emit: caller.emit,
    isCancelled: caller.isCancelled,
    checkCancelled() {
      if (caller.isCancelled()) throw cancellation();
    },
    receive() {
      const input = caller.takeInput(true);
      if (input === undefined) throw cancellation();
      return input;
    },
    poll: () => caller.takeInput(false),
    cached: (key, build) => folder().cached(key, build),
  };
  return context;
}

export async function runRequest(
  state: FolderState | undefined,
  method: string,
  params: unknown,
  caller: Caller,
): Promise<unknown> {
  const handler = await findHandler(method);
  return handler.run(validated(handler.params, params, method), createContext(state, caller));
}
