// The facts of a JCL member: its jobs, their steps, and the programs and datasets of each step.
import { cardsOf } from '../../mainframe/jcl/cards.ts';
import { datasetAliasesOf } from '../../mainframe/jcl/idcams.ts';
import type { DatasetPart, JclLibrary, Job, JobStep } from '../../mainframe/jcl/model.ts';
import { datasetFlowsOf } from '../../mainframe/jcl/utilities.ts';
import type { Location } from '../../text/location.ts';
import { nodeId, type EdgeDetail, type EdgeFact, type EdgeKind, type MemberFacts, type NodeFact } from './facts.ts';

/** These name the libraries that hold programs, and the system's own dumps. */
const SYSTEM_DDS = /^(STEPLIB|JOBLIB|SORTLIB|DFSRESLB|SYSUDUMP|SYSABEND|SYSMDUMP|CEEDUMP|SORTWK\w\w)$/;
const REFORMATS = /\b(INREC|OUTREC|BUILD|OVERLAY|JOINKEYS|FINDREP|GENERATE)\b/;
const FLOW_CRUD = { read: 'R', write: 'C', define: 'C', delete: 'D' } as const;

export function edgeAt(from: string, to: string, kind: EdgeKind, at: Location, detail?: EdgeDetail): EdgeFact {
  return { from, to, kind, certainty: 'certain', file: at.file, line: at.line, ...(detail && { detail }) };
}

/** Schedulers submit members, and many shops give every JOB card the same name, so a job goes by its member's name. */
export function jobName(memberName: string, position: number): string {
  return position === 0 ? memberName : `${memberName}#${position + 1}`;
}

function datasetId(job: string, dsn: string): string {
  return nodeId('dataset', dsn.startsWith('&') ? `${job}.${dsn}` : dsn);
}

function partOf({ member, generation }: Partial<Pick<DatasetPart, 'member' | 'generation'>>): string | undefined {
  return member ?? (generation === undefined ? undefined : `${generation > 0 ? '+' : ''}${generation}`);
}

function conditionsOf({ cond, guards }: JobStep): string | undefined {
  const tests = cond.tests.map(({ code, operator, step }) => `(${[code, operator, step ?? []].flat().join()})`);
  const all = [...tests, ...(cond.afterAbend ? [cond.afterAbend.toUpperCase()] : [])];
  const ifs = guards.map(({ branch, text }) => (branch === 'then' ? `IF ${text}` : `IF NOT (${text})`));
  return [...ifs, ...(all.length > 0 ? [`COND=${all.join()}`] : [])].join(' ') || undefined;
}

function copiesRecords(step: JobStep, library: JclLibrary): boolean {
  const control = step.dds.find(({ name }) => name === 'SYSIN');
  const cards = control ? cardsOf(control, library) : [];
  return (
    cards.filter(({ text }) => /\bREPRO\b/.test(text)).length <= 1 && !cards.some(({ text }) => REFORMATS.test(text))
  );
}

function datasetEdges(job: string, id: string, step: JobStep, library: JclLibrary): EdgeFact[] {
  const flows = datasetFlowsOf(step, library);
  const copies = flows.some(({ access }) => access === 'write') && copiesRecords(step, library);
  const edges = flows.map((flow) => {
    const { dsn, access, location } = flow;
    const detail = { crud: FLOW_CRUD[access], part: partOf(flow), copies: (copies && access === 'write') || undefined };
    const kind = access === 'read' ? 'reads' : access === 'write' ? 'writes' : 'allocates';
    return edgeAt(id, datasetId(job, dsn), kind, location, detail);
  });
  const programs = step.runs.map(({ program }) => program);
  for (const { name, parts } of step.dds) {
    for (const part of SYSTEM_DDS.test(name) ? [] : parts) {
      if (part.kind !== 'dataset' || flows.some(({ dsn }) => dsn === part.dsn)) continue;
      const { dcb, status, dsn, location } = part;
      const detail = { dd: name, programs, disposition: status, part: partOf(part), recordLength: dcb.lrecl };
      edges.push(edgeAt(id, datasetId(job, dsn), 'allocates', location, detail));
    }
  }
  for (const { name, base } of datasetAliasesOf(step, library)) {
    edges.push(edgeAt(datasetId(job, name), datasetId(job, base), 'binds', step.location));
  }
  return edges;
}

/** A step submits a job by copying that job's member to the internal reader. */
function submissions(id: string, step: JobStep): EdgeFact[] {
  const toReader = step.dds.some(({ parts }) =>
    parts.some((part) => part.kind === 'sysout' && part.writer === 'INTRDR'),
  );
  const parts = toReader ? (step.dds.find(({ name }) => name === 'SYSUT1')?.parts ?? []) : [];
  return parts.flatMap((part) =>
    part.kind === 'dataset' && part.member ? [edgeAt(id, nodeId('job', part.member), 'submits', part.location)] : [],
  );
}

export function jobFacts(job: Job, name: string, library: JclLibrary): MemberFacts {
  const jobId = nodeId('job', name);
  const { file, line } = job.location;
  const nodes: NodeFact[] = [{ id: jobId, file, line, note: job.name === name ? undefined : job.name }];
  const edges = job.uses.map((use) => edgeAt(jobId, nodeId('procedure', use.name), 'copy', use.location));
  for (const use of job.uses) {
    if (use.file) nodes.push({ id: nodeId('procedure', use.name), file: use.file, line: 1 });
  }
  for (const step of job.steps) {
    const id = nodeId('step', `${name}.${step.name}`);
    nodes.push({ id, file: step.location.file, line: step.location.line, note: conditionsOf(step) });
    edges.push(edgeAt(jobId, id, 'contains', step.jobLocation));
    for (const { program, location, via } of step.runs) {
      edges.push(
        edgeAt(id, nodeId('program', program), 'executes', location, via === 'pgm' ? undefined : { via: step.program }),
      );
    }
    if (step.runs.length === 0 && step.program) {
      edges.push(edgeAt(id, nodeId('program', step.program), 'executes', step.location));
    }
    edges.push(...datasetEdges(name, id, step, library), ...submissions(id, step));
  }
  return { nodes, edges };
}
