import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { FolderFiles } from '../../core/workbench/folder-files.ts';
import { Journal } from '../../core/workbench/refactor/journal.ts';
import { openSession } from '../../core/workbench/session.ts';
import { openTestFolder, temporaryFolder, writeFiles } from '../support/workbench.ts';
import { fixed, program } from './support.ts';

const contents = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const FILES = {
  'MAIN.cbl': program('COPY REC.\n01 KENSU PIC 9.', '    ACCEPT KINGAKU\n    IF KINGAKU > 5 DISPLAY KENSU.'),
  'REC.cpy': fixed('01 KINGAKU PIC 9.'),
};

async function reviewed(names: [string, string][] = [['KINGAKU', '金額']]) {
  const session = await openTestFolder(FILES);
  return { session, review: await session.request('refactor.review', { source: { kind: 'rename', names } }) };
}

test('a change is applied, and undone', async () => {
  const { session, review } = await reviewed();
  await session.request('refactor.apply', { id: review.id });
  expect(contents(session.folder)['REC.cpy']).toContain('01 金額 PIC');
  expect((await session.request('refactor.lastApplied', {})).applied?.paths).toEqual(['MAIN.cbl', 'REC.cpy']);
  await session.request('refactor.undo', {});
  expect(contents(session.folder)).toEqual(FILES);
  await expect(session.request('refactor.undo', {})).rejects.toThrow(/left to undo/);
});

test('nothing is applied or undone over a file that has changed since', async () => {
  const { session, review } = await reviewed();
  writeFiles(session.folder, { 'REC.cpy': 'theirs' });
  await expect(session.request('refactor.apply', { id: review.id })).rejects.toThrow(/changed since: REC.cpy/);
  expect(contents(session.folder)).toEqual({ ...FILES, 'REC.cpy': 'theirs' });
  writeFiles(session.folder, FILES);
  await session.request('refactor.apply', { id: review.id });
  writeFiles(session.folder, { 'REC.cpy': 'theirs' });
  await expect(session.request('refactor.undo', {})).rejects.toThrow(/changed since/);
  expect(contents(session.folder)['MAIN.cbl']).toContain('金額');
});

test('an undo that meets a read-only file changes nothing, and can be tried again', async () => {
  const { session, review } = await reviewed();
  await session.request('refactor.apply', { id: review.id });
  const applied = contents(session.folder);
  chmodSync(join(session.folder, 'REC.cpy'), 0o444);
  await expect(session.request('refactor.undo', {})).rejects.toThrow(/read-only/);
  expect(contents(session.folder)).toEqual(applied);
  chmodSync(join(session.folder, 'REC.cpy'), 0o644);
  await session.request('refactor.undo', {});
  expect(contents(session.folder)).toEqual(FILES);
});

test('a verdict lapses when a copybook under it changes', async () => {
  const { session, review } = await reviewed([['KENSU', '件数']]);
  writeFiles(session.folder, { 'REC.cpy': fixed('01 KINGAKU PIC 9.\n01 件数 PIC 9.') });
  await expect(session.request('refactor.export', { id: review.id })).rejects.toThrow(/Check the change again/);
});

test('an edit that differs needs an override, and is checked again without its bad part', async () => {
  const session = await openTestFolder(FILES);
  const source = {
    kind: 'edit',
    files: [{ path: 'MAIN.cbl', text: fixed('*  a note') + FILES['MAIN.cbl'].replace('> 5', '>= 5') }],
  } as const;
  const { id, report, changes } = await session.request('refactor.review', { source, seconds: 1000 });
  expect(report.verdict).toBe('differs');
  await expect(session.request('refactor.export', { id })).rejects.toThrow(/override/);
  await expect(session.request('refactor.apply', { id })).rejects.toThrow(/override/);
  expect((await session.request('refactor.export', { id, override: true })).summary).toContain('**differs**');
  expect((await session.request('refactor.review', { source, excluded: [changes[1].id] })).report.verdict).toBe(
    'proven',
  );
});

const CHANGE = `{ title: { en: 't', ja: 't' }, verdict: 'proven', files: ['A', 'B', 'C'].map((path) => ({ path, before: Buffer.from('old'), after: Buffer.from('new') })) }`;
const OLD = { A: 'old', B: 'old', C: 'old' };

test('a process that is killed halfway is rolled back when the folder is next opened', async () => {
  const [folder, state] = [temporaryFolder(OLD), temporaryFolder()];
  const url = (path: string) => JSON.stringify(pathToFileURL(`core/workbench/${path}`));
  const script = `
    const { FolderFiles } = await import(${url('folder-files.ts')});
    const { Journal } = await import(${url('refactor/journal.ts')});
    const files = new FolderFiles(process.argv[1], (path) => path === 'B' && process.kill(process.pid, 'SIGKILL'));
    new Journal(files, process.argv[2]).apply(${CHANGE});`;
  const opened = await openSession(folder, { stateDirectory: state });
  const { stateDirectory } = opened.context;
  opened.close();
  spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script, folder, stateDirectory]);
  expect(contents(folder)).toEqual({ A: 'new', B: 'new', C: 'old' });
  (await openSession(folder, { stateDirectory: state })).close();
  expect(contents(folder)).toEqual(OLD);
});

test('a write that fails puts back the files before it', () => {
  const folder = temporaryFolder(OLD);
  const files = new FolderFiles(folder);
  const write = files.write.bind(files);
  files.write = (path, content) => (path === 'C' ? write('C/no/such', content) : write(path, content));
  const changes = Object.keys(OLD).map((path) => ({ path, before: Buffer.from('old'), after: Buffer.from('new') }));
  const journal = new Journal(files, temporaryFolder());
  expect(() => journal.apply({ title: { en: '', ja: '' }, verdict: 'proven', files: changes })).toThrow();
  expect(contents(folder)).toEqual(OLD);
  expect(journal.latest()).toBeUndefined();
});

test('an undo record of the first format still works, and a newer one is refused', () => {
  const record = readFileSync('test/refactor/frozen/undo-record-1.json', 'utf8');
  const folder = temporaryFolder({ 'A.cbl': 'new', 'B.cbl': 'added' });
  const journalOf = (text: string) =>
    new Journal(new FolderFiles(folder), temporaryFolder({ 'applied/00000001-a.done': text }));
  expect(() => journalOf(record.replace(/"version": ?1/, '"version":2')).undo()).toThrow(/newer version/);
  journalOf(record).undo();
  expect(contents(folder)).toEqual({ 'A.cbl': 'old' });
});
