// Runs a job's steps in order, and saves the catalog after each.
import type { Job, JobStep } from '../../mainframe/jcl/model.ts';
import { CATALOG_FORMAT } from '../catalog/format.ts';
import { SandboxFailure } from '../failure.ts';
import type { Sandbox } from '../sandbox.ts';
import { Allocator } from './allocation.ts';
import { StepGate } from './conditions.ts';
import { runStep } from './programs.ts';
import { jobId, type JobRun, type StepRun } from './result.ts';
import { Step } from './step.ts';

export interface JobOptions {
  /** Steps to leave out, by their own names or their programs'. */
  readonly skip?: readonly string[];
  /** A step that needs what the sandbox lacks counts as skipped, and the job goes on. */
  readonly skipUnsupported?: boolean;
  readonly onStep?: (name: string, done: number) => void;
}

export function runJob(sandbox: Sandbox, job: Job, options: JobOptions = {}): JobRun {
  const { catalog } = sandbox;
  const started = sandbox.clock().time;
  const steps: StepRun[] = [];
  const gate = new StepGate(job, steps);
  const allocator = new Allocator(catalog);
  const skipped = new Set(options.skip?.map((name) => name.toUpperCase()));
  const id = jobId(++catalog.lastJob);
  try {
    for (const step of job.steps) {
      const program = step.runs.at(0)?.program ?? step.program ?? step.procedure ?? '';
      const unwanted = [step.name, step.name.split('.')[0], program].some((name) => skipped.has(name));
      const status = gate.refusal(step) ?? (unwanted ? 'skipped' : undefined);
      const base = {
        name: step.name,
        program,
        rc: null,
        skipped: true,
        location: step.location,
        messages: [],
        spool: [],
      };
      if (!status) options.onStep?.(step.name, steps.length);
      const run: StepRun = status
        ? { ...base, status }
        : { ...base, skipped: false, ...execute(sandbox, job, step, allocator) };
      const excused = run.status === 'unsupported' && options.skipUnsupported;
      steps.push(excused ? { ...run, status: 'skipped', skipped: true } : run);
      if (!status) catalog.save();
    }
  } finally {
    allocator.endJob();
    catalog.save();
  }
  return { format: CATALOG_FORMAT, id, job: job.name, file: job.location.file, started, steps };
}

type Execution = Pick<StepRun, 'status' | 'messages' | 'spool'> & Partial<Pick<StepRun, 'rc' | 'abendCode'>>;

function execute(sandbox: Sandbox, job: Job, definition: JobStep, allocator: Allocator): Execution {
  const step = new Step(sandbox, definition, allocator);
  const { messages, spool } = step;
  let disposal: Parameters<Allocator['dispose']>[1] = 'failed';
  try {
    allocator.allocate(definition);
    const ending = runStep(step, job.name);
    disposal = typeof ending === 'number' ? 'normal' : 'abend';
    if (typeof ending === 'number') return { status: 'completed', rc: ending, messages, spool };
    step.note(ending.message, ending.location);
    if (ending.cause === 'unsupported') return { status: 'unsupported', messages, spool };
    return { status: 'abend', abendCode: ending.code ?? ending.cause.toUpperCase(), messages, spool };
  } catch (error) {
    if (!(error instanceof SandboxFailure)) throw error;
    step.note(error.localized, error.location ?? definition.location);
    return { status: error.kind === 'unsupported' ? 'unsupported' : 'failed', messages, spool };
  } finally {
    allocator.dispose(definition, disposal);
    messages.push(...sandbox.takeWarnings());
  }
}
