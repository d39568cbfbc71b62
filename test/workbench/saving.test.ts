// Saving keeps the file's own bytes, and no read or write leaves the folder.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEditsToText } from '../../core/text/edits.ts';
import { FolderFiles, isUnsafeOnWindows } from '../../core/workbench/folder-files.ts';
import { editsBetween } from '../../core/workbench/source/editing.ts';
import { openTestFolder, temporaryFolder, writeFiles } from '../support/workbench.ts';

/** 顧客, NEC's second code for ≒, a gaiji, mixed line ends and a closing 0x1A, none of which decoding keeps apart. */
const member = (picture: string) =>
  Buffer.from(
    `      * \x8c\xda\x8b\x71\x87\x90\xf0\x40\r\n       01 A PIC ${picture}. *> \x87\x90\n       01 B PIC X.\r\n\x1a`,
    'latin1',
  );

async function opened() {
  const session = await openTestFolder({ 'X.cpy': member('X') });
  const { text, version } = await session.request('source.read', { path: 'X.cpy' });
  const save = (edited: string) => session.request('source.save', { path: 'X.cpy', text: edited, version });
  return { session, text, save, location: join(session.folder, 'X.cpy') };
}

test('saving changes only the bytes that were edited, keeps the permissions, and reaches the index', async () => {
  const { session, text, save, location } = await opened();
  chmodSync(location, 0o640);
  const { mode } = statSync(location);
  const { version } = await save(text.replace('A PIC X', 'A PIC X(9)'));
  expect(readFileSync(location)).toEqual(member('X(9)'));
  expect([statSync(location).mode, readdirSync(session.folder)]).toEqual([mode, ['X.cpy']]);
  expect((await session.request('source.read', { path: 'X.cpy' })).version).toBe(version);
  expect((await session.request('source.hover', { path: 'X.cpy', line: 2, column: 11 })).hover?.layout?.length).toBe(9);
});

test('a file that was changed or removed on disk is not overwritten', async () => {
  const { session, text, save, location } = await opened();
  writeFiles(session.folder, { 'X.cpy': member('9') });
  await expect(save(`${text}*`)).rejects.toMatchObject({ code: 'changed-on-disk' });
  expect(readFileSync(location)).toEqual(member('9'));
  rmSync(location);
  await expect(save(`${text}*`)).rejects.toMatchObject({ code: 'changed-on-disk' });
});

test('a character that the encoding lacks is refused, and the file stays as it was', async () => {
  const { text, save, location } = await opened();
  await expect(save(text.replace('01 B', '01 한'))).rejects.toThrow('한');
  expect(readFileSync(location)).toEqual(member('X'));
});

test('a read-only file is not replaced', async () => {
  const { text, save, location } = await opened();
  chmodSync(location, 0o444);
  await expect(save(`${text}*`)).rejects.toMatchObject({ code: 'read-only' });
});

test('the edits between two texts turn the one into the other', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '顧', '\n', '\n'), maxLength: 30 });
  const property = fc.property(text, text, (from, to) => applyEditsToText(from, editsBetween(from, to)) === to);
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test('no name or link leads a write out of the folder, or into Git’s own', () => {
  const parent = temporaryFolder({ 'open/.git/config': '', 'open-other/x': '' });
  const folder = join(parent, 'open');
  symlinkSync(parent, join(folder, 'up'), 'junction');
  symlinkSync(join(parent, 'new'), join(folder, 'dangling'), 'junction');
  symlinkSync(join(folder, '.git'), join(folder, 'alias'), 'junction');
  const files = new FolderFiles(folder);
  const paths = ['../new', '..\\new', 'a/../../new', '../open-other/x', join(parent, 'new'), 'up/new', 'dangling'];
  for (const path of [...paths, 'dangling/x', '.git/hooks/x', '.GIT/config', 'alias/config', '', 'a\0b']) {
    expect(() => files.write(path, 'x'), path).toThrow('outside the opened folder');
  }
  expect(existsSync(join(parent, 'new'))).toBe(false);
  files.write('新しい フォルダー/..x', 'x');
  expect(readFileSync(join(folder, '新しい フォルダー', '..x'), 'utf8')).toBe('x');
});

test('on Windows, devices, drives and hidden streams are not file names', () => {
  expect(['NUL', 'con.txt', 'COM1 .cpy', 'C:', 'A.cbl:stream'].filter((name) => !isUnsafeOnWindows(name))).toEqual([]);
  expect(['CONTROL.cpy', 'COMMON', '顧客 台帳.cbl'].filter(isUnsafeOnWindows)).toEqual([]);
});
