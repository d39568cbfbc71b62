// The settings that belong to a folder. They come with someone else's source, so they can name nothing outside it.
import { posix, win32 } from 'node:path';
import * as z from 'zod';
import { DIALECTS } from '../../cobol/source/preprocessed.ts';
import { CHARSETS, ENCODINGS } from '../../text/source-file.ts';
import type { ProjectSettings } from '../api/index.ts';
import type { FolderFiles } from '../folder-files.ts';
import { parseSettings, updatedSettings } from './settings-file.ts';

export const PROJECT_SETTINGS_FILE = 'himotoku.yaml';

/** In the form of members' paths, with the folder itself as the empty path. */
export function normalizedPath(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).replace(/^\.$|^\.\/$|\/$/, '');
}

function staysInside(path: string): boolean {
  return !win32.isAbsolute(path) && !/^[a-z]:/i.test(path) && normalizedPath(path).split('/')[0] !== '..';
}

const innerPath = z.string().refine(staysInside, {
  error: 'Give a path inside the folder. Libraries outside it belong in your user settings.',
  params: { ja: 'フォルダー内のパスを指定してください。フォルダー外のライブラリーはユーザー設定で追加します。' },
});

function oneOf<const Choices extends readonly string[]>(choices: Choices): z.ZodType<Choices[number]> {
  const tidy = (value: unknown): unknown => (typeof value === 'string' ? value.normalize('NFKC').toLowerCase() : value);
  return z.preprocess(tidy, z.enum(choices));
}

export const projectSettingsSchema = z.strictObject({
  dialect: oneOf(DIALECTS).optional(),
  encoding: oneOf(ENCODINGS).optional(),
  charset: oneOf(CHARSETS).optional(),
  format: oneOf(['fixed', 'free', 'variable']).optional(),
  debugLines: z.boolean().optional(),
  libraries: z.array(innerPath).optional(),
  exclude: z.array(innerPath).optional(),
  entryPoints: z.array(z.string()).optional(),
  ignoredFindings: z.array(z.string()).optional(),
});

function currentBytes(files: FolderFiles): Uint8Array | undefined {
  return files.exists(PROJECT_SETTINGS_FILE) ? files.read(PROJECT_SETTINGS_FILE) : undefined;
}

export function readProjectSettings(files: FolderFiles): ProjectSettings {
  const bytes = currentBytes(files);
  return bytes ? parseSettings(PROJECT_SETTINGS_FILE, bytes, projectSettingsSchema) : {};
}

export function saveProjectSettings(files: FolderFiles, settings: ProjectSettings): void {
  // A file that cannot be read, such as a newer version's, must not be overwritten either.
  const cleared = Object.fromEntries(Object.keys(readProjectSettings(files)).map((name) => [name, undefined]));
  const text = updatedSettings(PROJECT_SETTINGS_FILE, currentBytes(files), { ...cleared, ...settings });
  files.write(PROJECT_SETTINGS_FILE, text);
}
