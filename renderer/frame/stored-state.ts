// What the window keeps between launches. The workbench stores it, since the page's origin changes with its port.
import { request } from '../client/connection.ts';

type Scope = 'user' | 'folder';

/** State that another version wrote is ignored: it is a convenience, never the user's only copy of saved work. */
const FORMAT_VERSION = 1;

export async function loadState<Value>(scope: Scope, key: string): Promise<Value | undefined> {
  const { value } = await request('folder.loadState', { scope, key });
  const stored = value as { version?: number; state?: Value } | null;
  return stored?.version === FORMAT_VERSION ? stored.state : undefined;
}

export async function saveState(scope: Scope, key: string, state: unknown): Promise<void> {
  await request('folder.saveState', { scope, key, value: { version: FORMAT_VERSION, state } });
}
