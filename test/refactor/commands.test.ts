import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { configuredModel, says } from '../support/model-server.ts';
import { BIN, himotoku, temporaryFolder, writeFiles } from '../support/workbench.ts';
import { program } from './support.ts';

/** The files that the sample's batch programs write. */
function runSample(folder: string) {
  const out = temporaryFolder();
  const run = (name: string, dds: Record<string, string>, input = '') => {
    const bound = Object.entries(dds).flatMap(([dd, path]) => ['--dd', `${dd}=${path}`]);
    return himotoku(
      ['run', join(folder, 'COBOL', name), '-I', join(folder, 'COPY'), '-L', join(folder, 'COBOL'), ...bound],
      { cwd: out, input },
    ).stdout;
  };
  const inputs = {
    KYUMST: join(folder, 'DATA', 'HANBAI.KOKYAKU.INIT'),
    JUCHU: join(folder, 'DATA', 'HANBAI.JUCHU.SORTED'),
  };
  const shown = run('URI010.cbl', inputs) + run('SEI010.cbl', {}, '20240430\n');
  return [shown, ...['SHINMST', 'URIAGE', 'ERRDATA', 'SEIKYU'].map((name) => readFileSync(join(out, name), 'hex'))];
}

test('the sample, renamed to Japanese and patched by git, writes the same bytes', () => {
  const [folder, patch] = [temporaryFolder(), join(temporaryFolder(), 'names.patch')];
  cpSync('fixtures/sample', folder, { recursive: true });
  const before = runSample(folder);
  const result = himotoku(['rename', folder, '--to-japanese', '--patch', patch, '--json']);
  expect(result.status).toBe(0);
  expect(result.json()).toMatchObject({
    verdict: 'proven',
    names: expect.arrayContaining([{ from: 'KOKYAKU-BANGO', to: '顧客番号' }]),
  });
  expect(readFileSync(`${patch}.md`, 'utf8')).toContain('KOKYAKU-BANGO → 顧客番号');
  expect(himotoku(['verify', folder, '--patch', patch]).status).toBe(0);
  execFileSync('git', ['apply', patch], { cwd: folder, stdio: 'pipe' });
  expect(readFileSync(join(folder, 'COPY', 'KOKYAKU.cpy'), 'latin1')).not.toContain('KOKYAKU-BANGO');
  expect(before.every((content) => content.length > 0)).toBe(true);
  expect(runSample(folder)).toEqual(before);
});

const SOURCE = program(
  '01 SURYO PIC 9.',
  'P1. ACCEPT SURYO\n    IF SURYO = 5 DISPLAY SURYO.\n    GOBACK.\nP2. IF SURYO = 7 DISPLAY 7.',
);

test('names lists suggestions with their source', () => {
  const { names, unnamed } = himotoku(['names', temporaryFolder({ 'MAIN.cbl': SOURCE }), '--json']).json();
  expect(names).toMatchObject([{ name: 'SURYO', suggestion: '数量', source: 'dictionary', confidence: 0.9 }]);
  expect(unnamed).toEqual(['P1', 'P2']);
});

test('an unverified refactoring is not written, unless its unreached part is left out', () => {
  const [folder, patch] = [temporaryFolder({ 'MAIN.cbl': SOURCE }), join(temporaryFolder(), 'p.patch')];
  const args = ['refactor', folder, '--program', 'MAIN', '--rule', 'name-condition', '--patch', patch, '--json'];
  const refused = himotoku(args);
  expect([refused.status, refused.json().verdict, existsSync(patch)]).toEqual([1, 'unverified', false]);
  expect(himotoku([...args, '--skip-unreached', '--apply']).json()).toMatchObject({ verdict: 'tested', changes: 1 });
  expect(readFileSync(join(folder, 'MAIN.cbl'), 'utf8')).toContain('IF SURYO-5 DISPLAY');
  expect(himotoku(['undo', folder]).status).toBe(0);
  expect(readFileSync(join(folder, 'MAIN.cbl'), 'utf8')).toBe(SOURCE);
});

test('verify exits 1 with the input for a difference, and 2 for a patch that does not fit', () => {
  const [folder, cwd] = [temporaryFolder({ 'MAIN.cbl': SOURCE }), temporaryFolder()];
  const patch =
    '--- a/MAIN.cbl\n+++ b/MAIN.cbl\n@@ -8 +8 @@\n-           IF SURYO = 5 DISPLAY SURYO.\n+           IF SURYO = 6 DISPLAY SURYO.\n';
  writeFiles(cwd, { good: patch, bad: patch.replace('= 5', '= 4') });
  const result = himotoku(['verify', folder, '--patch', 'good', '--json'], { cwd });
  expect(result.status).toBe(1);
  expect(result.json()).toMatchObject({
    verdict: 'differs',
    differences: [{ program: 'MAIN', input: expect.stringContaining('accept') }],
  });
  expect(himotoku(['verify', folder, '--patch', 'bad'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bad:3:1:'),
  });
});

/** Asynchronous, because the model's server runs in this process. */
async function withModel(reply: object, args: string[]) {
  await configuredModel([says(reply)]);
  const { stdout } = await promisify(execFile)(process.execPath, [BIN, ...args, '--json']);
  return JSON.parse(stdout);
}

test('a model’s refactoring goes through the gate', async () => {
  const patch = join(temporaryFolder(), 'p.patch');
  const reply = { summary: 'Turned round.', edits: [{ from: 8, to: 8, lines: ['     IF 5 = SURYO DISPLAY SURYO.'] }] };
  const args = [
    'refactor',
    temporaryFolder({ 'MAIN.cbl': SOURCE }),
    '--program',
    'MAIN',
    '--ask',
    'Turn it round',
    '--patch',
    patch,
  ];
  expect(await withModel(reply, args)).toMatchObject({ changes: 1, verdict: 'tested' });
  expect(readFileSync(patch, 'utf8')).toContain('IF 5 = SURYO');
});

test('a model names what the dictionary could not', async () => {
  const { names } = await withModel({ names: [{ name: 'P1', japanese: '判定' }] }, [
    'names',
    temporaryFolder({ 'MAIN.cbl': SOURCE }),
    '--model',
  ]);
  expect(names).toMatchObject([{ source: 'dictionary' }, { name: 'P1', suggestion: '判定', source: 'model' }]);
});
