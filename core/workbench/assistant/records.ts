// What the assistant keeps on disk for a folder: the log of what was sent, and the cache of what came back.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ModelReply } from '../../assistant/model/adapter.ts';
import type { ModelOptions } from '../../assistant/model/model.ts';
import type { SentRequest } from '../api/assistant.ts';
import { writeFileAtomic } from '../atomic-file.ts';

/** A fuller log is set aside under its date. Nothing is deleted, because it may be needed for an audit. */
const LOG_BYTES = 16 * 2 ** 20;
const MOST_ENTRIES_SHOWN = 200;

export function logPath(stateDirectory: string): string {
  return join(stateDirectory, 'assistant', 'sent.jsonl');
}

export function logRequest(stateDirectory: string, entry: SentRequest): void {
  const path = logPath(stateDirectory);
  mkdirSync(dirname(path), { recursive: true });
  if (existsSync(path) && statSync(path).size > LOG_BYTES)
    renameSync(path, path.replace(/jsonl$/, `${Date.now()}.jsonl`));
  // The line feed comes first, so that a line cut short by a crash cannot spoil the next.
  appendFileSync(path, `\n${JSON.stringify(entry)}`, { mode: 0o600 });
}

function parsed<Value>(text: string): Value | undefined {
  try {
    return JSON.parse(text) as Value;
  } catch {
    return undefined;
  }
}

export function readLog(stateDirectory: string): SentRequest[] {
  const path = logPath(stateDirectory);
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines
    .slice(-MOST_ENTRIES_SHOWN)
    .flatMap((line) => parsed<SentRequest>(line) ?? [])
    .reverse();
}

/** With `fresh`, replies are stored but not looked up. */
export function replyCache(stateDirectory: string, fresh: boolean): ModelOptions['cache'] {
  const pathOf = (key: string): string => join(stateDirectory, 'assistant', 'replies', `${key}.json`);
  return {
    get: (key) =>
      !fresh && existsSync(pathOf(key)) ? parsed<ModelReply>(readFileSync(pathOf(key), 'utf8')) : undefined,
    set: (key, reply) => writeFileAtomic(pathOf(key), JSON.stringify(reply), 0o600),
  };
}
