// What a job's run leaves behind, as plain data, and how the spool keeps it.
import * as z from 'zod';
import type { CatalogStore } from '../catalog/catalog.ts';
import { CATALOG_FORMAT, parseStored } from '../catalog/format.ts';

const localized = z.object({ en: z.string(), ja: z.string() });
const position = z.number();
const location = z.object({
  file: z.string(),
  line: position,
  column: position,
  endLine: position,
  endColumn: position,
});

const stepSchema = z.object({
  name: z.string(),
  /** The application program, where the step starts one through TSO; otherwise PGM=. */
  program: z.string(),
  /** Null unless the step ended normally. */
  rc: z.number().nullable(),
  skipped: z.boolean(),
  /**
   * - `bypassed`: by COND or IF. `flushed`: after an earlier failure. `skipped`: at the user's wish.
   * - `failed`: a JCL or control statement error. `unsupported`: it needs what the sandbox lacks.
   */
  status: z.enum(['completed', 'abend', 'failed', 'unsupported', 'bypassed', 'flushed', 'skipped']),
  abendCode: z.string().optional(),
  location,
  messages: z.array(z.object({ message: localized, location: location.optional() })),
  spool: z.array(z.object({ dd: z.string(), lines: z.array(z.string()) })),
});

const runSchema = z.object({
  format: z.literal(CATALOG_FORMAT),
  /** Such as JOB00012. */
  id: z.string(),
  job: z.string(),
  file: z.string(),
  /** Milliseconds since 1970. */
  started: z.number(),
  steps: z.array(stepSchema),
});

export type StepRun = z.infer<typeof stepSchema>;
export type JobRun = z.infer<typeof runSchema>;

/** The spool keeps this many of the latest runs. */
export const KEPT_RUNS = 50;
const WARNING = 4;

export function jobId(number: number): string {
  return `JOB${String(number).padStart(5, '0')}`;
}

function spoolFile(number: number): string {
  return `spool/${jobId(number)}.json`;
}

export function hasFailed({ status }: StepRun): boolean {
  return status === 'abend' || status === 'failed' || status === 'unsupported';
}

export function succeeded(run: JobRun): boolean {
  return run.steps.every((step) => !hasFailed(step) && (step.rc ?? 0) <= WARNING);
}

export function saveRun(store: CatalogStore, number: number, run: JobRun): void {
  store.write(spoolFile(number), JSON.stringify(run));
  if (number > KEPT_RUNS) store.remove(spoolFile(number - KEPT_RUNS));
}

export function readRun(store: CatalogStore, number: number): JobRun | undefined {
  const bytes = store.read(spoolFile(number));
  return bytes && parseStored(spoolFile(number), bytes, runSchema);
}
