// Spreads the work on many programs over the machine's cores.
import { on } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Localized } from '../../text/localized.ts';
import type { FolderLocation } from '../folder-location.ts';
import type { Context } from '../handler.ts';
import { workerPath } from '../installation.ts';
import { performTask, type Notice, type ResultOfTask, type Task } from './tasks.ts';

/** What the work needs of a request's context. */
export type TestingContext = Pick<
  Context,
  'codebase' | 'files' | 'stateDirectory' | 'language' | 'progress' | 'checkCancelled' | 'signal'
>;

interface Listeners<T extends Task> {
  readonly title: Localized;
  readonly onResult: (result: ResultOfTask<T>, task: T) => void;
  readonly onNotice?: (notice: Notice) => void;
}

const MOST_THREADS = 8;

/** Results arrive in the order in which they are finished. */
export async function performAll<T extends Task>(
  context: TestingContext,
  tasks: readonly T[],
  parallel: boolean,
  listeners: Listeners<T>,
): Promise<void> {
  const waiting = [...tasks];
  let done = 0;
  const report = (message: Localized): void =>
    context.progress(tasks.length > 1 ? { message, done, total: tasks.length } : { message });
  const notify = (notice: Notice): void => {
    context.checkCancelled();
    if (notice.kind === 'progress') report(notice.message);
    listeners.onNotice?.(notice);
  };
  const finish = (result: ResultOfTask<T>, task: T): void => {
    done++;
    listeners.onResult(result, task);
    report(listeners.title);
    context.checkCancelled();
  };
  report(listeners.title);
  const threads = Math.min(availableParallelism(), MOST_THREADS, tasks.length);
  if (!parallel || threads < 2 || !existsSync(workerPath('testing'))) {
    const { codebase } = context;
    for (const task of tasks) finish(performTask(codebase, task, notify), task);
    return;
  }
  const workerData: FolderLocation = { root: context.files.root, stateDirectory: context.stateDirectory };
  const workers = Array.from({ length: threads }, () => new Worker(workerPath('testing'), { workerData }));
  const feed = async (worker: Worker): Promise<void> => {
    let task = waiting.shift();
    worker.postMessage(task);
    for await (const [message] of on(worker, 'message', { signal: context.signal })) {
      const { notice, result } = message as { notice?: Notice; result: ResultOfTask<T> };
      if (notice) notify(notice);
      else if (task) {
        finish(result, task);
        task = waiting.shift();
        if (!task) return;
        worker.postMessage(task);
      }
    }
  };
  try {
    await Promise.all(workers.map(feed));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
    context.checkCancelled();
  }
}
