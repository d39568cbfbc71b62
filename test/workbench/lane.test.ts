// Workers that crash, hang or are cancelled are replaced, and the work behind them goes on.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { CallOptions } from '../../core/workbench/threads/assignment.ts';
import { Lane } from '../../core/workbench/threads/lane.ts';
import { temporaryFolder } from '../support/workbench.ts';

/** Speaks the request worker's protocol, and misbehaves on demand. */
const WORKER = `
  const { parentPort, threadId, receiveMessageOnPort } = require('node:worker_threads');
  parentPort.on('message', ({ type, work, flags, inputs }) => {
    if (type !== 'start') return;
    parentPort.postMessage({ type: 'event', event: 'started' });
    if (work.method === 'throw') throw new Error('out of luck');
    if (work.method === 'exit') process.exit(3);
    while (work.method === 'spin');
    if (work.method === 'wait') Atomics.wait(flags, 1, 0);
    parentPort.postMessage({ type: 'result', result: receiveMessageOnPort(inputs)?.message ?? threadId });
  });`;

function laneOfOne() {
  const lane = new Lane(join(temporaryFolder({ 'worker.cjs': WORKER }), 'worker.cjs'), 1);
  onTestFinished(() => lane.stop());
  return (method: string, options: Partial<CallOptions> = {}) =>
    lane.start({ kind: 'request', method, params: {} }, { folder: undefined, language: 'en', ...options });
}

test.each(['throw', 'exit'])('a worker that does a %s fails only its own request', async (method) => {
  const start = laneOfOne();
  const [before, crashing, after] = [start('id'), start(method), start('id')];
  await expect(crashing.result).rejects.toMatchObject({ code: 'worker-crashed' });
  expect(await after.result).toBeGreaterThan((await before.result) as number);
});

test('a worker that ignores cancellation is killed, and cancelled work in the queue never starts', async () => {
  const start = laneOfOne();
  const events: unknown[] = [];
  const spinning = start('spin', { onEvent: () => spinning.cancel() });
  const queued = start('id', { onEvent: (event) => events.push(event) });
  queued.cancel();
  await expect(queued.result).rejects.toMatchObject({ code: 'cancelled' });
  await expect(spinning.result).rejects.toMatchObject({ code: 'cancelled' });
  expect([await start('id').result, events]).toEqual([expect.any(Number), []]);
});

test('a blocked worker is woken by an input, and then serves the next request', async () => {
  const start = laneOfOne();
  const first = await start('id').result;
  const waiting = start('wait', { onEvent: () => waiting.send('step') });
  expect([await waiting.result, await start('id').result]).toEqual(['step', first]);
});
