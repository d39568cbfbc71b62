// Times `himotoku`, and GnuCOBOL's syntax check of the same programs, as whole processes.
import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import type { IndexSummary, MemberSummary } from '../../../core/workbench/api/index.ts';
import { assetPath } from '../../../core/workbench/installation.ts';

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

export interface IndexRun extends Cost {
  readonly summary: IndexSummary;
}

const PROGRAMS_PER_COBC = 100;

/** Worker threads are part of the process, so its own account covers them. */
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

/** Runs the built command, and throws if it fails. */
export function timeCommand(args: readonly string[]): Cost & { readonly stdout: string } {
  const command = ['--import', REPORT_USAGE, assetPath('dist', 'himotoku.js'), ...args];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`himotoku ${args[0]} failed: ${stderr}`);
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) as NodeJS.ResourceUsage;
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { stdout, seconds, cpuSeconds, peakMegabytes: usage.maxRSS / 1024 };
}

export function timeIndex(folder: string, stateDirectory: string, options: readonly string[]): IndexRun {
  const { stdout, ...cost } = timeCommand(['index', folder, '--json', '--state-dir', stateDirectory, ...options]);
  return { ...cost, summary: JSON.parse(stdout) as IndexSummary };
}

/** One cobc at a time, each given many programs so that starting it costs little. Undefined without cobc. */
export function timeCobc(
  folder: string,
  members: readonly MemberSummary[],
): { seconds: number; errors: number } | undefined {
  const paths = (kind: string): string[] => members.filter((member) => member.kind === kind).map(({ path }) => path);
  const libraries = [...new Set(paths('copybook').map((path) => dirname(path)))].flatMap((path) => ['-I', path]);
  const programs = paths('program');
  const started = performance.now();
  let errors = 0;
  for (let first = 0; first < programs.length; first += PROGRAMS_PER_COBC) {
    const batch = programs.slice(first, first + PROGRAMS_PER_COBC).map((path) => `./${path}`);
    const options = { cwd: folder, encoding: 'latin1', maxBuffer: 1 << 30 } as const;
    const { error, stderr } = spawnSync('cobc', ['-fsyntax-only', '-w', ...libraries, ...batch], options);
    if (error) return undefined;
    errors += stderr.split(': error:').length - 1;
  }
  return { seconds: (performance.now() - started) / 1000, errors };
}
