// Which programs a step runs, when PGM= names only the TSO or IMS region that starts them.
import type { Card } from '../card-image.ts';
import { joinCommands, keywordOf, parseKeywords, valueOf } from '../keywords.ts';
import { unquote } from '../operands.ts';
import { cardsOf, ddOf } from './cards.ts';
import type { JclLibrary, JobStep, ProgramRun } from './model.ts';

type Step = Omit<JobStep, 'runs'>;

const NONE = { parm: undefined, plan: undefined, psb: undefined };

export function isTsoMonitor(program: string | undefined): boolean {
  return program === 'IKJEFT01' || program === 'IKJEFT1A' || program === 'IKJEFT1B';
}

/** The command in PARM, then those of SYSTSIN. */
export function tsoCommands(step: Step, library: JclLibrary): Card[] {
  const first = step.parm ? [{ text: step.parm, location: step.location }] : [];
  return [...first, ...joinCommands(cardsOf(ddOf(step, 'SYSTSIN'), library))];
}

export function programRuns(step: Step, library: JclLibrary): ProgramRun[] {
  const { program, parm, location } = step;
  if (program === undefined) return [];
  if (isTsoMonitor(program)) return tsoCommands(step, library).flatMap((command) => tsoRun(command) ?? []);
  if (program !== 'DFSRRC00') return [{ ...NONE, program, via: 'pgm', parm, location }];
  const [, member, psb] = (parm ?? '').toUpperCase().split(',');
  if (!member) return [];
  const run: ProgramRun = { ...NONE, program: member, via: 'ims', psb: psb || member, location };
  if (member !== 'DSNMTV01') return [run];
  // Db2's batch DL/I support takes the real program from the last of nine values.
  const values = cardsOf(ddOf(step, 'DDITV02'), library).at(0)?.text.trim().split(/\s/)[0].split(',') ?? [];
  return values[8] ? [{ ...run, program: values[8], plan: values[7] || undefined }] : [run];
}

export function tsoRun({ text, location }: Card): ProgramRun | undefined {
  const [verb, ...keywords] = parseKeywords(text);
  if (verb?.word === 'RUN') {
    const program = valueOf(keywords, 'PROGRAM', 'PROG');
    const parms = keywordOf(keywords, 'PARMS', 'PARM')?.text;
    const parm = parms === undefined ? undefined : unquote(parms);
    return program ? { ...NONE, program, via: 'tso', parm, plan: valueOf(keywords, 'PLAN'), location } : undefined;
  }
  const call = verb?.word === 'CALL' ? /\(([^()\s]+)\)'?\s*('(?:[^']|'')*')?/.exec(text) : null;
  if (!call) return undefined;
  return { ...NONE, program: call[1].toUpperCase(), via: 'tso', parm: call[2] && unquote(call[2]), location };
}
