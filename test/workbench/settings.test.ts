// Stored settings and window state: their frozen formats, and what happens to bad or newer ones.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeText } from '../../core/text/codec.ts';
import { FolderFiles } from '../../core/workbench/folder-files.ts';
import { recall, remember } from '../../core/workbench/folder/memory.ts';
import { readProjectSettings, saveProjectSettings } from '../../core/workbench/settings/project.ts';
import { readUserSettings, saveUserSettings } from '../../core/workbench/settings/user.ts';
import { temporaryFolder, type Files } from '../support/workbench.ts';

const frozen = (name: string) => readFileSync(new URL(`frozen/${name}`, import.meta.url), 'utf8');
const project = (content: string | Uint8Array) => new FolderFiles(temporaryFolder({ 'himotoku.yaml': content }));

function useHome(files: Files) {
  vi.stubEnv('HIMOTOKU_HOME', temporaryFolder(files));
  onTestFinished(() => void vi.unstubAllEnvs());
}

test('project settings of version 1 are read, however Windows saved them', () => {
  const text = frozen('project-settings-1.yaml');
  const windows = text.replaceAll('\n', '\r\n');
  for (const content of [
    text,
    `\uFEFF${windows}`,
    encodeText(windows, 'cp932'),
    encodeText(`\uFEFF${text}`, 'utf16le'),
  ]) {
    expect(readProjectSettings(project(content))).toEqual({
      dialect: 'fujitsu',
      encoding: 'cp932',
      charset: 'ibm930',
      format: 'fixed',
      debugLines: true,
      libraries: ['COPY/本番', 'COPY/旧'],
      exclude: ['BACKUP'],
      entryPoints: ['URI010'],
      ignoredFindings: ['unused-data'],
    });
  }
  expect(readProjectSettings(project('version: "1"\ndialect: ＩＢＭ\nformat:'))).toEqual({ dialect: 'ibm' });
  expect(readProjectSettings(project('# nothing yet\n'))).toEqual({});
});

test('saving project settings keeps comments, and drops what was unset', () => {
  const files = project(frozen('project-settings-1.yaml'));
  saveProjectSettings(files, { dialect: 'fujitsu', charset: 'cp932' });
  expect(readFileSync(join(files.root, 'himotoku.yaml'), 'utf8')).toBe(
    '# Sales system\nversion: 1\ndialect: fujitsu # as compiled on the host\ncharset: cp932\n',
  );
});

test.each([
  ['version: 1\ndialect: cobol61', 2, 'dialect must be one of ibm,'],
  ['version: 1\n\nlibrary: [A]', 3, 'no setting named library'],
  ['assistant:\n  endpoint: http://localhost:1', 1, 'no setting named assistant'],
  ['libraries:\n  - A\n  - A/../../B', 3, 'inside the folder'],
  ['libraries: [C:\\LIB]', 1, 'inside the folder'],
  ['libraries: [/lib]', 1, 'inside the folder'],
  ['dialect: ibm\ndialect: ibm', 2, 'not valid YAML'],
  ['- ibm', 1, 'name: value'],
  ['version: 2\nfuture: true', 1, 'Update Himotoku'],
])('%j is refused at line %i, and is not overwritten', (text, line, message) => {
  const refusal = expect.objectContaining({
    message: expect.stringContaining(message),
    location: expect.objectContaining({ file: 'himotoku.yaml', line }),
  });
  expect(() => readProjectSettings(project(text))).toThrow(refusal);
  expect(() => saveProjectSettings(project(text), {})).toThrow(refusal);
});

test('user settings of version 1 are read, and saving one keeps the others', () => {
  useHome({ 'config/settings.yaml': frozen('user-settings-1.yaml') });
  saveUserSettings({ theme: 'light' });
  expect(readUserSettings()).toEqual({
    language: 'ja',
    theme: 'light',
    externalLibraries: { 'D:\\資産\\販売': ['D:\\資産\\共通'] },
  });
});

test('window state of version 1 is read, a damaged one is forgotten, and a newer one is left alone', () => {
  const path = (key: string) => `data/window/user/${Buffer.from(key).toString('hex')}.json`;
  useHome({ [path('old')]: frozen('window-state-1.json'), [path('torn')]: '{"ver', [path('new')]: '{"version":2}' });
  expect([recall(undefined, 'old'), recall(undefined, 'torn')]).toEqual([{ tabs: ['COBOL/URI010.cbl'] }, null]);
  expect(() => remember(undefined, 'new', 1)).toThrow('newer Himotoku');
});
