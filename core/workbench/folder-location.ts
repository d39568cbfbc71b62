// Where an opened folder and its index are.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../text/diagnostic.ts';
import { defaultStateDirectory } from './user-folders.ts';

/** Both are absolute. */
export interface FolderLocation {
  readonly root: string;
  readonly stateDirectory: string;
}

/** With its links resolved; undefined if it is not a folder. */
export function realFolder(path: string): string | undefined {
  return existsSync(path) && statSync(path).isDirectory() ? realpathSync.native(path) : undefined;
}

export function requireFolder(path: string): string {
  const folder = realFolder(path);
  if (folder !== undefined) return folder;
  throw new InputError('no-such-folder', {
    en: `There is no folder ${path}.`,
    ja: `フォルダー ${path} がありません。`,
  });
}

export function locateFolder(path: string, stateDirectory?: string): FolderLocation {
  const root = requireFolder(path);
  return { root, stateDirectory: stateDirectory === undefined ? defaultStateDirectory(root) : resolve(stateDirectory) };
}

export function indexPath({ stateDirectory }: FolderLocation): string {
  return join(stateDirectory, 'index.sqlite');
}

export function noFolder(): InputError {
  return new InputError('no-folder', { en: 'Open a folder first.', ja: '先にフォルダーを開いてください。' });
}
