// Runs what a step names: an application program, a built-in utility, or the commands of a TSO step.
import { cardsOf, ddOf } from '../../mainframe/jcl/cards.ts';
import type { ProgramRun } from '../../mainframe/jcl/model.ts';
import { isTsoMonitor, tsoCommands, tsoRun } from '../../mainframe/jcl/runs.ts';
import { isCopier, isSort, isUtility } from '../../mainframe/jcl/utilities.ts';
import { parseKeywords } from '../../mainframe/keywords.ts';
import { isSqlProcessor } from '../../mainframe/sql/ddl.ts';
import type { Abend, ConsolePort } from '../../runtime/index.ts';
import { SandboxFailure, unsupported } from '../failure.ts';
import { runSort } from '../sort/run.ts';
import { runSqlScript } from '../sql/script.ts';
import { controlBlocks, foreignStorageOf } from './control-blocks.ts';
import { createFilePort } from './files.ts';
import { runIdcams } from './idcams.ts';
import type { Step } from './step.ts';

/** A return code, or the abend that took its place. */
export type Ending = number | Abend;

const MAX_PARM = 100;
const RETURN_CODES = 4096;
const SEVERE = 12;
const FLUSH_LENGTH = 4_000_000;
const CARD = { length: 80, variable: false };
/** Plans and packages have no counterpart here, so the commands that keep them have nothing to do. */
const IDLE_TSO_COMMANDS = new Set(['DSN', 'END', 'BIND', 'REBIND', 'FREE', 'PROFILE', 'PROF']);

export function runStep(step: Step, jobName: string): Ending {
  const { program, procedure, runs, location } = step.definition;
  if (program === undefined) {
    const message = {
      en: `The procedure ${procedure} was not found.`,
      ja: `プロシージャー ${procedure} が見つかりません。`,
    };
    throw new SandboxFailure('unsupported', message, location);
  }
  if (runs.at(0)?.via === 'ims' || program === 'DFSRRC00') throw unsupported('IMS (DFSRRC00)', location);
  if (!isTsoMonitor(program)) return runProgram(step, runs[0], jobName);
  let ending: Ending = 0;
  for (const command of tsoCommands(step.withCards('SYSTSIN'), step.library)) {
    const run = tsoRun(command);
    const verb = parseKeywords(command.text).at(0)?.word ?? '';
    if (!run && !IDLE_TSO_COMMANDS.has(verb)) throw unsupported(`TSO ${verb}`, command.location);
    step.print('SYSTSPRT', [command.text]);
    if (run) ending = runProgram(step, run, jobName);
    // IKJEFT01 goes on after a bad return code, and its two siblings do not.
    if (typeof ending !== 'number' || (ending !== 0 && program !== 'IKJEFT01')) break;
  }
  return ending;
}

function runProgram(step: Step, run: ProgramRun, jobName: string): Ending {
  const { sandbox, definition } = step;
  const { charset } = sandbox.catalog;
  const program = sandbox.program(run.program);
  if (!program) return runUtility(step, run);
  // Run-time options follow the last slash, and the program never sees them.
  const text = charset.encode((run.parm ?? '').replace(/\/(\s*|[A-Z]+\(.*\))$/, ''));
  const parm = new Uint8Array(2 + Math.max(text.length, MAX_PARM, program.parameters.at(0)?.item.size ?? 0));
  parm.set([text.length >> 8, text.length & 0xff, ...text]);
  const dds = definition.dds.map(({ name, parts }) => ({ name, dummy: parts[0].kind !== 'dataset' }));
  const job = { name: jobName, step: definition.name.split('.')[0], dds };
  const output = { text: '' };
  try {
    const outcome = sandbox.run(program, [{ bytes: parm, offset: 0 }], {
      files: createFilePort(step),
      console: consoleOf(step, output),
      foreignStorage: foreignStorageOf(() => controlBlocks(job, [], charset.name)),
    });
    return outcome.abend ?? ((outcome.returnCode % RETURN_CODES) + RETURN_CODES) % RETURN_CODES;
  } finally {
    flush(step, output);
  }
}

function flush(step: Step, output: { text: string }): void {
  if (output.text) step.print('SYSOUT', output.text.replace(/\n$/, '').split('\n'));
  output.text = '';
}

function consoleOf(step: Step, output: { text: string }): ConsolePort {
  let input: readonly Uint8Array[] | undefined;
  let next = 0;
  return {
    display(text) {
      output.text += text;
      if (output.text.length > FLUSH_LENGTH) flush(step, output);
    },
    accept() {
      const dd = step.dd('SYSIN');
      input ??= dd ? step.read(dd, CARD).records : [];
      return next < input.length ? step.sandbox.catalog.charset.decode(input[next++]) : undefined;
    },
  };
}

function runUtility(step: Step, { program, location }: ProgramRun): number {
  if (program === 'IEFBR14') return 0;
  if (program === 'IDCAMS') return runIdcams(step);
  if (isSort(program)) return runSort(step);
  if (isCopier(program)) return copy(step);
  if (isSqlProcessor(program)) return runSqlScript(step);
  if (isUtility(program)) throw unsupported(program, location);
  const message = {
    en: `The folder has no COBOL source for ${program}.`,
    ja: `${program} の COBOL ソースがフォルダーにありません。`,
  };
  throw new SandboxFailure('unsupported', message, location);
}

function copy(step: Step): number {
  const control = cardsOf(ddOf(step.withCards('SYSIN'), 'SYSIN'), step.library).find((card) => card.text.trim());
  if (control) throw unsupported(`IEBGENER ${control.text.trim().split(/\s/)[0]}`, control.location);
  const output = step.required('SYSUT2');
  const target = step.hintOf(output);
  const input = step.read(step.required('SYSUT1'), target);
  if (target.length && input.length && !target.variable && target.length !== input.length && step.entry(output)) {
    step.note({
      en: `SYSUT1 has records of ${input.length} bytes, and SYSUT2 of ${target.length}.`,
      ja: `SYSUT1 のレコード長 ${input.length} と SYSUT2 のレコード長 ${target.length} が一致しません。`,
    });
    return SEVERE;
  }
  step.write(output, input);
  step.print('SYSPRINT', [`RECORDS=${input.records.length}`]);
  return 0;
}
