// Reads and writes that stay inside one folder, whatever names and links they are given.
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { isWithin, memberPath, noSuchFile, outsideFolder } from '../store/estate.ts';
import { InputError } from '../text/diagnostic.ts';
import { writeFileAtomic } from './atomic-file.ts';

/** Windows opens a device, not a file, for these names, in any folder and with any extension. */
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/i;

const WRITABLE = 0o222;

/** Stands for a file's content. */
export function versionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** A colon on Windows names a drive or a hidden stream. */
export function isUnsafeOnWindows(segment: string): boolean {
  return segment.includes(':') || WINDOWS_DEVICE.test(segment);
}

/** Follows every link in the part of the path that exists. Undefined for a link that leads nowhere. */
function realLocation(path: string): string | undefined {
  if (existsSync(path)) return realpathSync.native(path);
  if (dirname(path) === path) return undefined;
  const parent = realLocation(dirname(path));
  if (parent === undefined) return undefined;
  const location = join(parent, basename(path));
  return lstatSync(location, { throwIfNoEntry: false }) ? undefined : location;
}

export function changedOnDisk(path: string): InputError {
  return new InputError('changed-on-disk', {
    en: `${path} has changed on disk since it was read, so it was not overwritten.`,
    ja: `${path} は読み込み後にディスク上で変更されたため、上書きしませんでした。`,
  });
}

/** Paths are relative to the folder, with `/`. */
export class FolderFiles {
  /** Absolute, with links resolved. */
  readonly root: string;
  private readonly onChange: (path: string) => void;

  constructor(root: string, onChange: (path: string) => void = () => {}) {
    this.onChange = onChange;
    this.root = realpathSync.native(root);
  }

  /** The absolute path of a file that need not exist yet. Throws `outside-folder` if it is not inside. */
  resolve(path: string): string {
    const segments = path.split(/[/\\]/);
    const malformed = path.includes('\0') || isAbsolute(path) || segments.includes('..');
    if (malformed || (process.platform === 'win32' && segments.some(isUnsafeOnWindows))) throw outsideFolder(path);
    const location = realLocation(join(this.root, path));
    if (location === undefined || !isWithin(this.root, location)) throw outsideFolder(path);
    return location;
  }

  exists(path: string): boolean {
    return existsSync(this.resolve(path));
  }

  read(path: string): Uint8Array {
    const location = this.resolve(path);
    // Reading a pipe or a device would never end.
    if (lstatSync(location, { throwIfNoEntry: false })?.isFile()) return readFileSync(location);
    throw noSuchFile(path);
  }

  /** Replaces the file in one step. With `expectedVersion`, refuses if that is no longer its `versionOf`. */
  write(path: string, content: Uint8Array | string, expectedVersion?: string): void {
    const location = this.resolveForChange(path);
    if (expectedVersion !== undefined && (!existsSync(location) || versionOf(this.read(path)) !== expectedVersion)) {
      throw changedOnDisk(path);
    }
    writeFileAtomic(location, content);
    this.onChange(memberPath(this.root, location));
  }

  remove(path: string): void {
    const location = this.resolveForChange(path);
    rmSync(location, { force: true });
    this.onChange(memberPath(this.root, location));
  }

  /** Git runs what its own folder holds, so a patch that could write there could run anything. */
  private resolveForChange(path: string): string {
    const location = this.resolve(path);
    const segments = relative(this.root, location).split(sep);
    if (existsSync(location) && !lstatSync(location).isFile())
      throw location === this.root ? outsideFolder(path) : noSuchFile(path);
    if (segments.some((segment) => /^\.git[. ]*$/i.test(segment))) throw outsideFolder(path);
    // Replacing by rename would succeed all the same, and version control tools mark files so to keep them unchanged.
    if (((lstatSync(location, { throwIfNoEntry: false })?.mode ?? WRITABLE) & WRITABLE) === 0) {
      throw new InputError('read-only', { en: `${path} is read-only.`, ja: `${path} は読み取り専用です。` });
    }
    return location;
  }
}
