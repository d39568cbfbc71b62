// What a member supplies and what it needs, cut down to what tells whether it is alive.
import { kindOfId, nameOfId, nodeId, type EdgeFact, type MemberFacts } from '../../analysis/system/facts.ts';
import { usesOf } from '../../analysis/system/uses.ts';
import type { Compilation } from '../../cobol/model/index.ts';
import { readCsd } from '../../mainframe/cics/csd.ts';
import type { Codebase, Member, MemberKind } from '../../mainframe/codebase.ts';
import { jclLibraryOf } from '../../mainframe/jcl/cards.ts';
import { readJcl } from '../../mainframe/jcl/read.ts';
import { scanJcl } from '../../mainframe/jcl/statements.ts';
import { parseOperands } from '../../mainframe/operands.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { EFFECTIVE, type Lines } from './lines.ts';
import { MEMBER_NAME } from './tokens.ts';

/** The node id, or `member:NAME` for a library member of any kind, with where the member first names it. */
export type Need = readonly [id: string, line: number, certain: boolean, writtenIn?: string];

/** `call:2` is a CALL with two arguments, and `online` a CICS transfer. */
export type Shape = `call:${number | 'any'}` | 'online' | 'map';

export interface Links {
  readonly defines?: readonly string[];
  /** ENTRY and load module names, which yield to a program of the same name. */
  readonly aliases?: readonly string[];
  readonly needs?: readonly Need[];
  /** The paths of the procedures that a job brings in. */
  readonly procedures?: readonly string[];
  /** Each transaction that it defines, with that transaction's program. */
  readonly transactions?: readonly (readonly [transaction: string, program: string, line: number])[];
  /** Its dynamic calls whose target is not known. */
  readonly unresolved?: readonly (readonly [shape: Shape, line: number, writtenIn: string])[];
  /** The dynamic calls that could reach it. */
  readonly accepts?: readonly Shape[];
  /** Literals, or in other languages any words, that could be a member's name. */
  readonly mentions?: string;
}

const NEEDED = /^(program|copybook|procedure|job|map|table|segment|transaction):/;
const DEFINED = /^(program|job|map|table|segment):/;

const LONGEST_MEMBER_NAME = 8;
const EXEC_KEYWORDS = new Set(['PGM', 'PROC', 'COND', 'REGION', 'TIME']);

function isLibraryMember({ to, detail }: EdgeFact): boolean {
  return detail?.part !== undefined && /^\D/.test(detail.part.replace(/^[+-]/, '')) && to.startsWith('dataset:');
}

function needsOf(member: Member, { nodes, edges }: MemberFacts): Need[] {
  // What is found inside the member, or was brought in by path, needs no search.
  const settled = new Set(nodes.map(({ id }) => id));
  const needs = new Map<string, Need>();
  for (const edge of edges) {
    const id = isLibraryMember(edge) ? `member:${edge.detail?.part}` : edge.to;
    if ((id === edge.to && !NEEDED.test(id)) || settled.has(id) || edge.from.startsWith('transaction:')) continue;
    const certain = edge.certainty === 'certain';
    const earlier = needs.get(id);
    if (earlier && (earlier[2] || !certain)) continue;
    needs.set(id, edge.file === member.path ? [id, edge.line, certain] : [id, edge.line, certain, edge.file]);
  }
  return [...needs.values()];
}

function programLinks(compilation: Compilation, facts: MemberFacts, needs: readonly Need[]): Links {
  const { programs, inclusions } = compilation;
  const unresolved = programs
    .flatMap(usesOf)
    .flatMap(({ target, kind, statement }): NonNullable<Links['unresolved']> => {
      if (!target.startsWith('unresolved:') || kind === 'reads' || kind === 'writes') return [];
      const isCall = statement.kind === 'call' || statement.kind === 'invoke';
      const other = kind === 'sends' || kind === 'receives' ? 'map' : 'online';
      const count = statement.kind === 'call' ? statement.arguments.length : 'any';
      return [[isCall ? `call:${count}` : other, statement.first.line, statement.first.source.path]];
    });
  const outermost = programs.filter(({ parent }) => !parent);
  const accepts = outermost.flatMap(({ kind, parameters, statements, usesCics }): Shape[] => {
    if (kind !== 'program') return ['call:any'];
    const entries = statements.flatMap((statement) => (statement.kind === 'entry' ? [statement.parameters] : []));
    const isOnline = usesCics || parameters.some(({ item }) => item.name === 'DFHCOMMAREA');
    const calls = [parameters, ...entries].map(({ length }): Shape => `call:${length}`);
    return isOnline ? [...calls, 'online'] : calls;
  });

  const found = inclusions.filter(({ provenance }) => provenance !== 'missing');
  const copied = new Set(found.map(({ name }) => nodeId('copybook', name)));
  const derived = found.filter(({ provenance }) => provenance === 'derived');
  return {
    defines:
      outermost.length > 0 ? outermost.map(({ name }) => nodeId('program', name)) : facts.nodes.map(({ id }) => id),
    aliases: facts.edges.filter(({ kind }) => kind === 'binds').map(({ from }) => from),
    needs: [
      ...needs.filter(([id]) => !copied.has(id)),
      ...derived.map(({ name, first }): Need => [`member:${name}`, first.line, true, first.source.path]),
    ],
    unresolved,
    accepts,
  };
}

/** JCL statements are understood, except for what an EXEC hands on: a driver or procedure may run what it is given. */
function handedOn(source: SourceFile): string[] {
  return scanJcl(source)
    .statements.filter(({ operation }) => operation === 'EXEC')
    .flatMap(({ operands }) => [...parseOperands(operands).keywords])
    .flatMap(([keyword, value]) => (EXEC_KEYWORDS.has(keyword) ? [] : value));
}

/** A URIMAP or a like resource starts a program with no transaction of its own. */
function servedPrograms(source: SourceFile): string[] {
  return readCsd(source).definitions.flatMap(({ type, attributes }) =>
    type === 'TRANSACTION' || type === 'PROGRAM' ? [] : (attributes.PROGRAM ?? []),
  );
}

function passagesOf(source: SourceFile, kind: MemberKind, { count, classes, from, to }: Lines): string[] {
  if (kind === 'copybook' || kind === 'ddl') return [];
  if (kind === 'csd') return servedPrograms(source);
  const { text } = source;
  const passages = kind === 'job' || kind === 'procedure' ? handedOn(source) : [];
  for (let line = 0; line < count; line++) {
    if (classes[line] === EFFECTIVE && !text.startsWith('//', from[line]))
      passages.push(text.slice(from[line], to[line]));
  }
  return passages;
}

function wordsOf(passages: readonly string[]): string {
  const words = new Set(
    passages
      .join(' ')
      .toUpperCase()
      .split(/[^\w#@$]+/),
  );
  return [...words].filter((word) => word.length <= LONGEST_MEMBER_NAME && MEMBER_NAME.test(word)).join(' ');
}

/** The system graph does not keep PSB names, so the few jobs that start a program through a utility are read again. */
function psbsOf(codebase: Codebase, member: Member, { edges }: MemberFacts): Need[] {
  if (!edges.some(({ kind, detail }) => kind === 'executes' && detail?.via?.startsWith('DFS'))) return [];
  const { jobs } = readJcl(codebase.source(member.path), jclLibraryOf(codebase));
  const runs = jobs.flatMap(({ steps }) => steps.flatMap((step) => step.runs));
  return runs.flatMap(({ psb, location }): Need[] =>
    psb ? [[`member:${psb}`, location.line, true, location.file]] : [],
  );
}

export function linksOf(codebase: Codebase, member: Member, facts: MemberFacts, lines: Lines): Links {
  const { kind, path } = member;
  const needs = needsOf(member, facts);
  if (kind === 'program') return programLinks(codebase.compile(path), facts, needs);
  const defines = facts.nodes.map(({ id }) => id).filter((id) => DEFINED.test(id));
  if (kind === 'bms') return { defines, accepts: ['map'] };
  const mentions = wordsOf(passagesOf(codebase.source(path), kind, lines));
  if (kind === 'assembler' || kind === 'pli') return { defines, mentions, accepts: ['call:any', 'online'] };
  const executions = facts.edges.filter(({ from }) => kindOfId(from) === 'transaction');
  return {
    defines,
    mentions,
    needs: kind === 'job' ? [...needs, ...psbsOf(codebase, member, facts)] : needs,
    procedures: facts.nodes
      .filter(({ id, file }) => id.startsWith('procedure:') && file !== path)
      .map(({ file }) => file),
    transactions: executions.map(({ from, to, line }) => [nameOfId(from), to, line]),
  };
}
