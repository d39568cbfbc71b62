// Handles the requests that choose a folder and follow its index. They run on the workbench's own thread.
import * as z from 'zod';
import type { Language } from '../../text/localized.ts';
import type { FolderApi, OpenedFolder } from '../api/index.ts';
import { noFolder } from '../folder-location.ts';
import { productVersion } from '../installation.ts';
import { browseFolder, sampleFolder } from './choosing.ts';
import type { LiveIndex } from './live-index.ts';
import { recall, recentFolders, remember } from './memory.ts';

export interface FolderHost {
  readonly language: Language;
  readonly opened: LiveIndex | undefined;
  open(path: string): Promise<OpenedFolder>;
  closeFolder(): Promise<void>;
}

export interface FolderHandler<Params, Result> {
  readonly params: z.ZodType<Params>;
  run(params: Params, host: FolderHost): Result | Promise<Result>;
}

function opened(host: FolderHost): LiveIndex {
  if (!host.opened) throw noFolder();
  return host.opened;
}

function rootOf(scope: 'user' | 'folder', host: FolderHost): string | undefined {
  return scope === 'user' ? undefined : opened(host).location.root;
}

const nothing = z.object({});
const stateKey = z.object({ scope: z.enum(['user', 'folder']), key: z.string().regex(/^[\w.-]{1,48}$/) });

export const folderHandlers: {
  readonly [Name in keyof FolderApi]: FolderHandler<FolderApi[Name]['params'], FolderApi[Name]['result']>;
} = {
  'folder.status': {
    params: nothing,
    run: (_, host) => ({
      version: productVersion(),
      language: host.language,
      folder: host.opened?.describe(),
      recent: recentFolders(),
    }),
  },
  'folder.open': { params: z.object({ path: z.string() }), run: ({ path }, host) => host.open(path) },
  'folder.openSample': { params: nothing, run: (_, host) => host.open(sampleFolder()) },
  'folder.close': { params: nothing, run: (_, host) => host.closeFolder().then(() => ({})) },
  'folder.browse': { params: z.object({ path: z.string().optional() }), run: ({ path }) => browseFolder(path) },
  'folder.refresh': {
    params: z.object({ rebuild: z.boolean().optional() }),
    run: ({ rebuild = false }, host) => opened(host).refresh(rebuild),
  },
  'folder.stopIndexing': {
    params: nothing,
    async run(_, host) {
      await opened(host).pause();
      return {};
    },
  },
  'folder.loadState': {
    params: stateKey,
    run: ({ scope, key }, host) => ({ value: recall(rootOf(scope, host), key) }),
  },
  'folder.saveState': {
    params: stateKey.extend({ value: z.unknown() }),
    run({ scope, key, value }, host) {
      remember(rootOf(scope, host), key, value);
      return {};
    },
  },
};
