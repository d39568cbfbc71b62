// The index recovers by itself from being killed, damaged or opened twice, and from a file that crashes its thread.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { Database } from '../../core/store/sqlite.ts';
import { TaskPool } from '../../core/store/task-pool.ts';
import type { Sized, TaskSetup } from '../../core/store/tasks.ts';
import { openSession } from '../../core/workbench/session.ts';
import { programText } from '../support/cobol.ts';
import { BIN, himotoku, temporaryFolder } from '../support/workbench.ts';

const COUNT = 450;
const COMPLETE = { programs: COUNT, lines: COUNT * 6, missing: [{ kind: 'program', name: `P${COUNT}` }] };

function estate() {
  const program = (number: number) => programText({ name: `P${number}`, procedure: `CALL 'P${number + 1}'.` });
  return temporaryFolder(Object.fromEntries(Array.from({ length: COUNT }, (_, n) => [`P${n}.cbl`, program(n)])));
}

async function summaryOf(folder: string, stateDirectory: string) {
  const session = await openSession(folder, { stateDirectory });
  session.close();
  return session.summary;
}

test('an index whose process was killed in the middle of a write carries on from its last batch', async () => {
  const [folder, state] = [estate(), temporaryFolder()];
  // Kills the process at the first row of the second batch of results, inside that batch's transaction.
  const saboteur = join(temporaryFolder(), 'kill.cjs');
  writeFileSync(
    saboteur,
    `const stringify = JSON.stringify; let programs = 0;
    JSON.stringify = (value, ...rest) => {
      if (new Error().stack.includes('storeAnalyses') && ++programs > 410) process.kill(process.pid, 'SIGKILL');
      return stringify(value, ...rest);
    };`,
  );
  const killed = promisify(execFile)(process.execPath, [
    '--require',
    saboteur,
    BIN,
    'index',
    folder,
    '--state-dir',
    state,
  ]);
  await expect(killed).rejects.toMatchObject({ stdout: '' });
  expect(await summaryOf(folder, state)).toMatchObject({ ...COMPLETE, reparsed: COUNT - 400 });
});

test('a damaged index is rebuilt, wherever the damage lies', async () => {
  const [folder, state] = [estate(), temporaryFolder()];
  await summaryOf(folder, state);
  const path = join(state, 'index.sqlite');
  const sound = readFileSync(path);
  const damaged = [
    Buffer.from(sound).fill(7, 0, 100),
    Buffer.from(sound).fill(7, 8192),
    Buffer.from(sound).fill(0, sound.length / 2),
    sound.subarray(0, 20_000),
  ];
  for (const bytes of damaged) {
    writeFileSync(path, bytes);
    const session = await openSession(folder, { stateDirectory: state });
    const { matches } = await session.request('search.text', { query: 'CALL' });
    session.close();
    expect([session.summary, matches.length]).toMatchObject([{ ...COMPLETE, reparsed: COUNT }, COUNT]);
  }
});

test('an index from another build, or of another folder, is not trusted', async () => {
  const [folder, state] = [temporaryFolder({ 'A.cbl': programText({}) }), temporaryFolder()];
  await summaryOf(estate(), state);
  expect(await summaryOf(folder, state)).toMatchObject({ programs: 1, missing: [] });
  const database = new Database(join(state, 'index.sqlite'));
  database.exec("UPDATE meta SET value = 'newer' WHERE key = 'build'; ALTER TABLE files DROP COLUMN hash");
  database.close();
  expect(await summaryOf(folder, state)).toMatchObject({ programs: 1, reparsed: 1 });
});

test('two processes may build one index at once, on threads or not', async () => {
  const [folder, state] = [estate(), temporaryFolder()];
  const index = (...options: string[]) =>
    promisify(execFile)(process.execPath, [BIN, 'index', folder, '--json', '--state-dir', state, ...options]);
  for (const { stdout } of await Promise.all([index(), index('--threads', '2')])) {
    expect(JSON.parse(stdout)).toMatchObject(COMPLETE);
  }
  expect(await summaryOf(folder, state)).toMatchObject({ ...COMPLETE, reparsed: 0 });
});

test('indexing writes nothing in the folder, and an index kept there is not indexed', () => {
  const folder = temporaryFolder({ 'A.cbl': programText({}) });
  expect(himotoku(['index', folder]).status).toBe(0);
  expect(readdirSync(folder)).toEqual(['A.cbl']);
  himotoku(['index', folder, '--state-dir', folder]);
  expect(himotoku(['index', folder, '--state-dir', folder, '--json']).json()).toMatchObject({ reparsed: 0 });
});

test('a file that crashes its thread is singled out, and the rest of its batch is done', async () => {
  const script = `require('node:worker_threads').parentPort.on('message', function ({ batch }) {
    if (batch.some(({ path }) => path === 'bad')) process.exit(1);
    this.postMessage(batch.map(({ path }) => path + ' done'));
  });`;
  const pool = new TaskPool({ workerScript: join(temporaryFolder({ 'w.cjs': script }), 'w.cjs'), threads: 1 });
  const task = { setup: {} as TaskSetup, fallback: ({ path }: Sized) => `${path} failed` };
  const results: string[] = [];
  const items = ['a', 'bad', 'c'].map((path) => ({ path, size: 1 }));
  await pool.run(task, items, (_, batch) => results.push(...batch));
  pool.close();
  expect(results).toEqual(['a done', 'bad failed', 'c done']);
});
