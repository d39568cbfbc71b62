// Where Himotoku's own files are, whether it runs from source, from dist/ or from a packaged application.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** A file that ships with the package, by its path from the repository's root, such as `prompts/explain.ja.md`. */
export function assetPath(...segments: string[]): string {
  return join(findRoot(), ...segments);
}

/** The built script of the source file `NAME.worker.ts`. */
export function workerPath(name: string): string {
  return assetPath('dist', `${name}.worker.js`);
}

/** Differs between any two builds, so that an index made by other code is not trusted. */
export function buildId(): string {
  const path = assetPath('dist', 'build-id');
  return existsSync(path) ? readFileSync(path, 'utf8') : productVersion();
}

export function productVersion(): string {
  return (JSON.parse(readFileSync(assetPath('package.json'), 'utf8')) as { version: string }).version;
}
