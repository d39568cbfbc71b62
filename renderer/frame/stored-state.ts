// What the window keeps between launches. The workbench stores it, since the page's origin changes with its port.
import { request } from '../client/connection.ts';

type Scope = 'user' | 'folder';

export async function loadState<Value>(scope: Scope, key: string): Promise<Value | undefined> {
  const { value } = await request('folder.loadState', { scope, key });
  return (value ?? undefined) as Value | undefined;
}

export async function saveState(scope: Scope, key: string, value: unknown): Promise<void> {
  await request('folder.saveState', { scope, key, value });
}
