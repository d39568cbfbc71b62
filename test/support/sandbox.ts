// A sandbox held in memory, for tests.
import { onTestFinished } from 'vitest';
import { readJcl } from '../../core/mainframe/jcl/read.ts';
import { Catalog } from '../../core/sandbox/catalog/catalog.ts';
import { runJob, type JobOptions } from '../../core/sandbox/jobs/run.ts';
import { Sandbox } from '../../core/sandbox/sandbox.ts';
import { connect } from '../../core/store/sqlite.ts';
import type { CharsetName } from '../../core/text/source-file.ts';
import { sourceOf } from './cobol.ts';
import { codebaseOf } from './codebase.ts';

/** 2024-02-29 13:45:30.250 in Japan, a Thursday. */
const clock = () => ({ time: Date.UTC(2024, 1, 29, 4, 45, 30, 250), offsetMinutes: 540 });

export function sandboxOf(
  files: Record<string, string> = {},
  { charset = 'latin1', data = {} }: { charset?: CharsetName; data?: Record<string, string | Uint8Array> } = {},
) {
  const stored = new Map<string, Uint8Array>();
  const store = {
    read: (name: string) => stored.get(name),
    write: (name: string, content: string | Uint8Array) => void stored.set(name, Buffer.from(content)),
    remove: (name: string) => void stored.delete(name),
  };
  const originals = new Map(
    Object.entries(data).map(([path, bytes]) => [path, { path, read: () => Buffer.from(bytes) }]),
  );
  const catalog = new Catalog(store, { charset, originals });
  const sandbox = new Sandbox({ codebase: codebaseOf(files), catalog, connect: () => connect(':memory:'), clock });
  onTestFinished(() => sandbox.close());
  return Object.assign(sandbox, {
    /** Runs steps as a job. `endings` has each step's return code, abend code or status. */
    job(steps: string, options?: JobOptions) {
      const { jobs, diagnostics } = readJcl(sourceOf(`//J JOB\n${steps}`, 'J.jcl'), sandbox.library);
      if (diagnostics.length > 0) throw new Error(diagnostics[0].message.en);
      const run = runJob(sandbox, jobs[0], options);
      return {
        endings: run.steps.map(({ rc, abendCode, status }) => rc ?? abendCode ?? status),
        messages: run.steps.flatMap(({ messages }) => messages.map(({ message }) => message.en)).join('\n'),
        spool: (dd: string) =>
          run.steps.flatMap(({ spool }) => spool.filter((each) => each.dd === dd).flatMap(({ lines }) => lines)),
      };
    },
    /** A dataset as a later run would find it. */
    saved(name: string) {
      const reopened = new Catalog(store);
      const entry = reopened.find(name);
      return entry && reopened.records(entry).map((record) => reopened.charset.decode(record).trimEnd());
    },
  });
}
