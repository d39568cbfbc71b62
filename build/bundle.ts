// Builds dist/: the command and its workers with esbuild, and the page with Vite. `--node` or `--page` builds one side.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const PAGE_FOLDER = 'renderer';

/** Loaded by most commands and workers, where many small files would be slow. The rest stay in node_modules. */
const BUNDLED_DEPENDENCIES = new Set(['commander', 'diff', 'iconv-lite', 'yaml', 'zod']);

/** Bundled CommonJS packages still call `require` for Node's own modules. */
const REQUIRE_SHIM =
  "import { createRequire as createRequireShim } from 'node:module'; const require = createRequireShim(import.meta.url);";

function externalPackages(): string[] {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as Record<string, object>;
  const names = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  return [...names.filter((name) => !BUNDLED_DEPENDENCIES.has(name)), 'electron'];
}

/** Every `NAME.worker.ts` under core/ becomes dist/NAME.worker.js. */
function entryPoints(): Record<string, string> {
  const entries: Record<string, string> = { himotoku: 'core/hosts/himotoku.ts' };
  if (existsSync(join(root, 'core/hosts/vitest.ts'))) entries.vitest = 'core/hosts/vitest.ts';
  if (existsSync(join(root, 'electron/main.ts'))) entries.electron = 'electron/main.ts';
  for (const path of readdirSync(join(root, 'core'), { recursive: true, encoding: 'utf8' })) {
    if (path.endsWith('.worker.ts')) entries[basename(path, '.ts')] = join('core', path);
  }
  return entries;
}

async function buildNodeSide(): Promise<void> {
  mkdirSync(dist, { recursive: true });
  for (const name of readdirSync(dist)) {
    if (name !== PAGE_FOLDER) rmSync(join(dist, name), { recursive: true });
  }
  const shared = {
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: externalPackages(),
    logLevel: 'warning',
  } as const;
  const { metafile } = await build({
    ...shared,
    metafile: true,
    entryPoints: entryPoints(),
    outdir: dist,
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    banner: { js: REQUIRE_SHIM },
  });
  if (existsSync(join(root, 'electron/preload.ts'))) {
    // A sandboxed preload script cannot be an ES module.
    await build({ ...shared, entryPoints: ['electron/preload.ts'], outfile: join(dist, 'preload.cjs'), format: 'cjs' });
  }
  const digest = createHash('sha256');
  for (const path of Object.keys(metafile.outputs).sort()) digest.update(readFileSync(join(root, path)));
  writeFileSync(join(dist, 'build-id'), digest.digest('hex'));
}

async function buildPage(): Promise<void> {
  const [vite, react] = await Promise.all([import('vite'), import('@vitejs/plugin-react')]);
  await vite.build({
    configFile: false,
    root: join(root, PAGE_FOLDER),
    // The page is served under the launch's token, so it must name its files relatively.
    base: './',
    plugins: [react.default()],
    logLevel: 'warn',
    worker: { format: 'es' },
    build: {
      outDir: join(dist, PAGE_FOLDER),
      emptyOutDir: true,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 4000,
    },
  });
}

if (!process.argv.includes('--page')) await buildNodeSide();
if (!process.argv.includes('--node')) await buildPage();
