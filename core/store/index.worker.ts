// A thread that inspects or analyses batches of files for the indexer.
import { parentPort } from 'node:worker_threads';
import { prepareTask, type Sized, type TaskSetup } from './tasks.ts';

let runBatch: ReturnType<typeof prepareTask> | undefined;

parentPort?.on('message', ({ setup, batch }: { setup?: TaskSetup; batch: readonly Sized[] }) => {
  if (setup) runBatch = prepareTask(setup);
  parentPort?.postMessage(runBatch?.(batch));
});
