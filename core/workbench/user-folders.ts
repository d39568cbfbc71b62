// Where the user's own settings and caches go on each system. `HIMOTOKU_HOME` puts them all in one place.
import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';

type Purpose = 'config' | 'cache' | 'data';

function systemFolder(purpose: Purpose): string {
  const { env, platform } = process;
  if (platform === 'win32') {
    if (purpose === 'config') return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Himotoku');
    return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Himotoku', purpose);
  }
  if (platform === 'darwin') {
    return join(homedir(), 'Library', purpose === 'cache' ? 'Caches' : 'Application Support', 'Himotoku');
  }
  const bases = {
    config: env.XDG_CONFIG_HOME || join(homedir(), '.config'),
    cache: env.XDG_CACHE_HOME || join(homedir(), '.cache'),
    data: env.XDG_DATA_HOME || join(homedir(), '.local', 'share'),
  };
  return join(bases[purpose], 'himotoku');
}

export function userFolder(purpose: Purpose): string {
  const home = process.env.HIMOTOKU_HOME;
  return home ? resolve(home, purpose) : systemFolder(purpose);
}

/** A file name that stands for an opened folder, and that a person can still recognise. */
export function folderKey(root: string): string {
  const readable = basename(root).replace(/[^\p{L}\p{N}_-]/gu, '_');
  return `${[...readable].slice(0, 32).join('')}-${createHash('sha256').update(root).digest('hex').slice(0, 16)}`;
}

export function defaultStateDirectory(root: string): string {
  return join(userFolder('cache'), 'folders', folderKey(root));
}
