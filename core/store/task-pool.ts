// Spreads indexing work over threads. A file that crashes or hangs its thread is found, and costs only itself.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { tuneForIndexing } from './engine-tuning.ts';
import { prepareTask, type Sized, type Task, type TaskSetup } from './tasks.ts';

/** Past this, the one thread that writes to SQLite cannot keep up, and memory grows for nothing. */
const MOST_THREADS = 8;
const BATCH_BYTES = 1 << 20;
const BATCH_ITEMS = 400;
/** Less than this is done before new threads would have started and warmed up. */
const BYTES_WORTH_THREADS = 6 << 20;
const BATCH_DEADLINE_MS = 180_000;

/** Parsing makes many short-lived objects, and a large nursery lets most of them die without being copied. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 2048, stackSizeMb: 8 };

export interface PoolOptions {
  /** The built `index.worker.ts`. */
  readonly workerScript: string;
  /** By default, the calling thread for small amounts of work, and otherwise one thread a core. */
  readonly threads?: number;
}

function inBatches<Item extends Sized>(items: readonly Item[]): Item[][] {
  const batches: Item[][] = [];
  let bytes = Infinity;
  for (const item of items) {
    if (bytes >= BATCH_BYTES || batches[batches.length - 1].length >= BATCH_ITEMS) {
      batches.push([]);
      bytes = 0;
    }
    batches[batches.length - 1].push(item);
    bytes += item.size;
  }
  return batches;
}

class TaskThread {
  private readonly script: string;
  private worker: Worker | undefined;
  private setup: TaskSetup | undefined;

  constructor(script: string) {
    this.script = script;
  }

  async run(setup: TaskSetup, batch: readonly Sized[]): Promise<unknown[]> {
    const worker = (this.worker ??= new Worker(this.script, { resourceLimits: RESOURCE_LIMITS }));
    worker.postMessage({ setup: setup === this.setup ? undefined : setup, batch });
    this.setup = setup;
    let deadline: NodeJS.Timeout | undefined;
    try {
      return await new Promise<unknown[]>((resolve, reject) => {
        deadline = setTimeout(() => reject(new Error('It took too long.')), BATCH_DEADLINE_MS);
        worker.removeAllListeners('error').removeAllListeners('exit');
        worker.once('message', resolve).on('error', reject).on('exit', reject);
      });
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      clearTimeout(deadline);
    }
  }

  stop(): void {
    void this.worker?.terminate();
    this.worker = this.setup = undefined;
  }
}

export class TaskPool {
  private readonly options: PoolOptions;
  private threads: TaskThread[] = [];
  private untune: (() => void) | undefined;

  constructor(options: PoolOptions) {
    this.options = options;
  }

  /** Hands each batch's results to `accept`, in any order. If that throws, the work stops. */
  async run<Item extends Sized, Result>(
    task: Task<Item, Result>,
    items: readonly Item[],
    accept: (batch: readonly Item[], results: readonly Result[]) => void,
  ): Promise<void> {
    const waiting = inBatches(items).reverse();
    const count = this.threadCount(items);
    if (count === 0) {
      const runBatch = prepareTask(task.setup);
      for (const batch of waiting.reverse()) accept(batch, runBatch(batch) as Result[]);
      return;
    }
    this.untune ??= tuneForIndexing();
    while (this.threads.length < count) this.threads.push(new TaskThread(this.options.workerScript));

    async function resultsOf(thread: TaskThread, batch: readonly Item[]): Promise<Result[]> {
      try {
        return (await thread.run(task.setup, batch)) as Result[];
      } catch (error) {
        if (stopped || (error as NodeJS.ErrnoException).code?.endsWith('MODULE_NOT_FOUND')) throw error;
        if (batch.length === 1) return [task.fallback(batch[0], error)];
        const results: Result[] = [];
        for (const item of batch) results.push(...(await resultsOf(thread, [item])));
        return results;
      }
    }

    async function drain(thread: TaskThread): Promise<void> {
      let batch = waiting.pop();
      let running = batch && resultsOf(thread, batch);
      while (batch && running) {
        const [finished, results] = [batch, await running];
        if (stopped) return;
        // The thread gets its next batch before this one is written, so that it never waits for the database.
        batch = waiting.pop();
        running = batch && resultsOf(thread, batch);
        running?.catch(() => {});
        accept(finished, results);
      }
    }

    let stopped = false;
    try {
      await Promise.all(this.threads.map(drain));
    } finally {
      stopped = true;
    }
  }

  close(): void {
    for (const thread of this.threads) thread.stop();
    this.threads = [];
    this.untune?.();
    this.untune = undefined;
  }

  private threadCount(items: readonly Sized[]): number {
    const bytes = items.reduce((sum, item) => sum + item.size, 0);
    return this.options.threads ?? (bytes < BYTES_WORTH_THREADS ? 0 : Math.min(availableParallelism(), MOST_THREADS));
  }
}
