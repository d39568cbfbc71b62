// Makes a fresh clone ready: installs what is missing and builds what is stale. It is plain JavaScript, and imports no
// package, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const LEAST_NODE = 20;

/** Succeeds if either SQLite driver works. */
const SQLITE_PROBE = `
  try { require('node:sqlite').StatementSync.prototype.iterate.name; }
  catch { new (require('better-sqlite3'))(':memory:').close(); }`;

/**
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
function node(args, options) {
  return spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

/**
 * Runs npm's own script, since on Windows `npm` is a batch file that only a shell can start.
 * @param {string[]} args
 * @returns {boolean}
 */
function npm(args) {
  const prefix = dirname(dirname(process.execPath));
  // With Node's headers at hand, compiling needs no download.
  const headers = existsSync(join(prefix, 'include', 'node', 'node.h')) ? { npm_config_nodedir: prefix } : {};
  const script = process.env.npm_execpath ?? fail('Run this through npm, as `npm start` or `npm test`.');
  return node([script, ...args], { env: { ...headers, ...process.env } });
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {string} path
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function lockedPackages(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/** @returns {boolean} */
function isInstalled() {
  const folder = join(root, 'node_modules');
  // Packages that are linked in from elsewhere are not ours to replace.
  if (lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  const installed = lockedPackages(join(folder, '.package-lock.json'));
  return Object.entries(lockedPackages(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** @returns {void} */
function install() {
  console.error('Installing packages…');
  // Only better-sqlite3 needs its install script, and only where Node has no SQLite of its own.
  if (!npm(['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']))
    fail('The packages could not be installed.');
}

/** @returns {void} */
function ensureSqlite() {
  const works = () => node(['--input-type=commonjs', '-e', SQLITE_PROBE], { stdio: 'ignore' });
  if (works()) return;
  // npm drops an optional package whose own build failed.
  if (!existsSync(join(root, 'node_modules', 'better-sqlite3'))) install();
  console.error('Preparing SQLite, which can take a few minutes…');
  if (!npm(['rebuild', 'better-sqlite3', '--loglevel=error']) || !works()) {
    fail('SQLite could not be built. Use Node 22.13 or later, or install Python and a C++ compiler.');
  }
}

/**
 * Folders count too, so that a deleted file is noticed.
 * @param {string} path
 * @returns {number}
 */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const below = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...below);
}

/**
 * @param {string} side
 * @param {string} output
 * @param {string[]} inputs
 * @returns {void}
 */
function buildIfStale(side, output, inputs) {
  const changes = [...inputs, 'build', 'package.json', 'package-lock.json'].map((path) => lastChange(join(root, path)));
  if (lastChange(join(root, output)) > Math.max(...changes)) return;
  if (!node(['--import', 'tsx', join('build', 'bundle.ts'), side])) fail('The build failed.');
}

if (Number(process.versions.node.split('.')[0]) < LEAST_NODE) fail(`Himotoku needs Node ${LEAST_NODE} or later.`);
if (!isInstalled()) install();
ensureSqlite();
buildIfStale('--node', 'dist/build-id', ['core', 'electron']);
buildIfStale('--page', 'dist/renderer/index.html', ['renderer']);
buildIfStale('--types', 'dist/types', ['core/hosts']);
