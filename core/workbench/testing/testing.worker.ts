// A thread that generates or runs the tests of one program after another.
import { parentPort, workerData } from 'node:worker_threads';
import type { FolderLocation } from '../folder-location.ts';
import { FolderState } from '../folder-state.ts';
import { performTask, type Task } from './tasks.ts';

const state = new FolderState(workerData as FolderLocation);
const codebase = state.codebase();
state.close();

parentPort?.on('message', (task: Task) => {
  const result = performTask(codebase, task, (notice) => parentPort?.postMessage({ notice }));
  parentPort?.postMessage({ result });
});
