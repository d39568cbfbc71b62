// Times the analysis queries on a folder. It indexes the folder first unless the state folder already holds its index.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { NodeKind, SystemView } from '../../core/workbench/api/analysis.ts';
import { openSession, type Session } from '../../core/workbench/session.ts';

const SUBJECTS_OF_A_KIND = 15;
const FIELDS_TRACED = 40;
const PROGRAM_LINES = 4000;
const VIEWS: readonly (readonly [SystemView, NodeKind])[] = [
  ['neighbourhood', 'program'],
  ['neighbourhood', 'copybook'],
  ['neighbourhood', 'dataset'],
  ['job', 'job'],
  ['lineage', 'dataset'],
];

const { values, positionals } = parseArgs({ options: { 'state-dir': { type: 'string' } }, allowPositionals: true });
if (positionals.length !== 1) {
  console.error('Usage: npm run bench:analysis -- DIR [--state-dir D]');
  process.exit(2);
}

function spread<Item>(items: readonly Item[], count: number): Item[] {
  const stride = Math.max(1, Math.floor(items.length / count));
  return items.filter((_, index) => index % stride === 0).slice(0, count);
}

async function report<Subject>(
  name: string,
  subjects: readonly Subject[],
  query: (subject: Subject) => Promise<unknown>,
): Promise<void> {
  const times: { wall: number; cpu: number }[] = [];
  for (const subject of subjects) {
    const [started, used] = [performance.now(), process.cpuUsage()];
    await query(subject);
    const { user, system } = process.cpuUsage(used);
    times.push({ wall: performance.now() - started, cpu: (user + system) / 1000 });
  }
  if (times.length === 0) return;
  const walls = times.map(({ wall }) => wall).sort((one, other) => one - other);
  const figures = [walls[walls.length >> 1], walls[walls.length - 1], Math.max(...times.map(({ cpu }) => cpu))];
  console.log(
    name.padEnd(44) +
      String(times.length).padStart(7) +
      figures.map((figure) => figure.toFixed(0).padStart(11)).join(''),
  );
}

/** The most used nodes of a kind, which are the slowest to ask about, and an even spread of the rest. */
function subjectsOf(degrees: ReadonlyMap<string, number>, kind: NodeKind): string[] {
  const ids = [...degrees]
    .filter(([id]) => id.startsWith(`${kind}:`))
    .sort((one, other) => other[1] - one[1])
    .map(([id]) => id);
  return [...new Set([...ids.slice(0, 5), ...spread(ids, SUBJECTS_OF_A_KIND)])];
}

async function timeSystemQueries(session: Session): Promise<void> {
  const degrees = new Map<string, number>();
  for (const { from, to } of session.context.index.facts.allEdges()) {
    for (const id of [from, to]) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  }
  for (const [view, kind] of VIEWS) {
    await report(`${view} of a ${kind}`, subjectsOf(degrees, kind), (focus) =>
      session.request('analysis.system', { view, focus, depth: 2 }),
    );
  }
  for (const kind of ['program', 'copybook', 'dataset'] as const) {
    await report(`impact of a ${kind}`, subjectsOf(degrees, kind), (subject) =>
      session.request('analysis.impact', { subject }),
    );
  }
  await report('search', ['', 'A', 'ZZZ'], (text) => session.request('analysis.find', { text }));
  await report('CRUD matrix', ['', 'A'], (filter) => session.request('analysis.crud', { filter }));
}

async function timeTraces(session: Session): Promise<void> {
  const programs = session.context.index.describeMembers().filter(({ kind }) => kind === 'program');
  const member = programs
    .toSorted((one, other) => Math.abs(one.lines - PROGRAM_LINES) - Math.abs(other.lines - PROGRAM_LINES))
    .at(0);
  if (!member) return;
  const program = member.name;
  let fields: string[] = [];
  await report(`compile ${program} (${member.lines} lines)`, [member.path], async (path) => {
    const { mentions } = session.context.codebase.compile(path);
    const used = mentions.filter(({ symbol, declaration }) => symbol.kind === 'item' && !declaration);
    fields = spread([...new Set(used.map(({ symbol }) => symbol.name))], FIELDS_TRACED);
  });
  for (const reach of [0, 3]) {
    for (const direction of ['back', 'forward'] as const) {
      await report(`trace ${direction}, reach ${reach}`, fields, (field) =>
        session.request('analysis.flow', { program, field, direction, reach }),
      );
    }
  }
  await report('derivation tables', [program], () => session.request('analysis.derivations', { program }));
}

const stateDirectory = values['state-dir'] ?? mkdtempSync(join(tmpdir(), 'himotoku-bench-'));
const session = await openSession(positionals[0], { stateDirectory, language: 'en' });
try {
  console.log(`${session.context.index.totals().lines} lines`);
  console.log(
    'query'.padEnd(44) +
      'asked'.padStart(7) +
      ['median ms', 'worst ms', 'worst CPU'].map((title) => title.padStart(11)).join(''),
  );
  // The first request loads the handlers, which a window does once at its start.
  await session.request('analysis.find', { text: '', kinds: [] });
  await timeSystemQueries(session);
  await timeTraces(session);
} finally {
  session.close();
  if (!values['state-dir']) rmSync(stateDirectory, { recursive: true, force: true });
}
