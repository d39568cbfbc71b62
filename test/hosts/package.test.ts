// The packed tarball, installed in an empty folder, runs the whole loop as a command and as a library.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { assetPath } from '../../core/workbench/installation.ts';
import { programText } from '../support/cobol.ts';
import { temporaryFolder, writeFiles } from '../support/workbench.ts';

const PROGRAM = programText({
  name: 'NEBIKI',
  select: 'SELECT JUCHU ASSIGN TO JUCHU.',
  files: 'FD JUCHU. 01 KINGAKU PIC 9(4).',
  procedure: `OPEN INPUT JUCHU READ JUCHU AT END GOBACK END-READ
    IF KINGAKU > 1000 DISPLAY 'LARGE' ELSE DISPLAY 'SMALL' END-IF
    CLOSE JUCHU GOBACK.`,
});

const LIBRARY_USER = `
  import { openFolder, type RunResult } from 'himotoku';
  const folder = await openFolder('src', { language: 'en' });
  const run: RunResult = await folder.run('NEBIKI', { files: { JUCHU: [Uint8Array.of(49, 48, 48, 49)] } });
  const [{ covered }] = await folder.generateTests({ out: 'more-tests', runs: 500 });
  const { failed } = await folder.runTests('more-tests');
  const errors = (await folder.check()).filter(({ severity }) => severity === 'error');
  console.log(JSON.stringify([folder.summary.programs, run.output, covered, failed, errors]));
  folder.close();`;

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

function npm(cwd: string, ...args: string[]) {
  const beside = ['node_modules', '../lib/node_modules'].map((path) => join(dirname(process.execPath), path));
  const script =
    process.env.npm_execpath ??
    join(
      beside.find((path) => existsSync(path))!,
      'npm/bin/npm-cli.js',
    );
  const options = ['--offline', '--ignore-scripts', '--no-audit', '--loglevel=error'];
  return execFileSync(process.execPath, [script.replace('npx-cli', 'npm-cli'), ...args, ...options], {
    cwd,
    encoding: 'utf8',
  });
}

/** From a copy with no `prepare` script, which some versions of npm always run: it would rebuild dist/ under other tests. */
function pack() {
  const copy = temporaryFolder();
  for (const name of readdirSync(assetPath()).filter(
    (each) => !/^(node_modules|test|release|screenshots|\.git)$/.test(each),
  )) {
    cpSync(assetPath(name), join(copy, name), { recursive: true });
  }
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...readJson(assetPath('package.json')), scripts: {} }));
  return join(copy, npm(copy, 'pack').trim());
}

/** Stands in for the registry, with the packages that the lockfile marks as needed at run time and no others. */
function supplyDependencies(folder: string) {
  const { dependencies, optionalDependencies } = readJson(assetPath('package.json'));
  writeFiles(folder, { 'package.json': JSON.stringify({ private: true, dependencies, optionalDependencies }) });
  const packages = Object.entries<{ dev?: boolean }>(readJson(assetPath('package-lock.json')).packages);
  const filter = (path: string) => !/^(obj|obj\.target|deps)$|\.(map|a|d\.m?ts)$/.test(basename(path));
  for (const [path, { dev }] of packages) {
    if (path && !dev && existsSync(assetPath(path)))
      cpSync(assetPath(path), join(folder, path), { recursive: true, filter });
  }
  // Links their commands, without which npm would take them for broken and fetch them again.
  npm(folder, 'rebuild');
}

test('the installed tarball indexes, searches, generates tests, runs them and renames', { timeout: 600_000 }, () => {
  const cwd = temporaryFolder({ 'src/NEBIKI.cbl': PROGRAM });
  supplyDependencies(cwd);
  npm(cwd, 'install', pack());
  const installed = join(cwd, 'node_modules', 'himotoku');
  const bin = join(installed, readJson(join(installed, 'package.json')).bin.himotoku);
  const run = (...args: string[]) =>
    JSON.parse(execFileSync(process.execPath, [bin, ...args, '--json'], { cwd, encoding: 'utf8' }));

  expect(run('index', 'src', '--threads', '1')).toMatchObject({ programs: 1 });
  expect(run('search', 'src', '--query', '(close_statement) @found').matches).toHaveLength(1);
  expect(run('testgen', 'src', '--out', 'tests', '--runs', '500').programs).toMatchObject([
    { branches: 4, covered: 4 },
  ]);
  expect(run('test', 'src', '--tests', 'tests')).toMatchObject({
    failed: 0,
    passed: expect.toSatisfy((count) => count >= 3),
  });
  expect(run('rename', 'src', '--to-japanese', '--patch', 'names.patch')).toMatchObject({ verdict: 'proven' });
  expect(readFileSync(join(cwd, 'names.patch'), 'utf8')).toContain('金額');
  for (const shipped of ['LICENSE', 'THIRD-PARTY-NOTICES.md', 'dist/renderer/index.html', 'fixtures/sample/COBOL']) {
    expect(existsSync(join(installed, shipped)), shipped).toBe(true);
  }

  writeFiles(cwd, { 'user.mts': LIBRARY_USER });
  const compiler = [
    assetPath('node_modules/typescript/bin/tsc'),
    '--strict',
    '--skipDefaultLibCheck',
    '--module',
    'nodenext',
    'user.mts',
  ];
  expect(spawnSync(process.execPath, compiler, { cwd, encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 });
  const printed = execFileSync(process.execPath, ['user.mjs'], { cwd, encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual([1, 'LARGE\n', 4, 0, []]);
});
