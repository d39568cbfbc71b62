// Gathers the licences of the packages whose code went into a bundle.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const heading = `${name} ${version} (${license ?? 'see below'})\nSource: https://www.npmjs.com/package/${name}/v/${version}`;
  return [heading, ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim())].join('\n\n');
}

/** `modules` are the absolute paths of the bundle's inputs. */
export function writeNotices(outputFolder: string, modules: Iterable<string>): void {
  const real = [...modules].filter((path) => !path.startsWith('\0'));
  const folders = new Set(real.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = [...folders].map(noticeOf).sort();
  const text = ['The code in this folder includes these packages.', ...notices].join(`\n\n${'='.repeat(80)}\n\n`);
  writeFileSync(join(outputFolder, 'NOTICES.txt'), `${text}\n`);
}
