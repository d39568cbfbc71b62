// The tools with which a model looks into the system. None of them can change anything.
import * as z from 'zod';
import { fieldImpact } from '../../analysis/impact/field.ts';
import { fieldsNamed, programNamed } from '../../analysis/lookup.ts';
import { findNodes } from '../../analysis/system/queries.ts';
import { wordKey } from '../../cobol/source/words.ts';
import type { Member } from '../../mainframe/codebase.ts';
import { InputError } from '../../text/diagnostic.ts';
import { lineLocation } from '../../text/location.ts';
import { code, type Document, item } from '../answer/document.ts';
import type { Evidence } from '../answer/evidence.ts';
import { linesForModel } from '../answer/markdown.ts';
import { findingsAbout } from '../explain/explain.ts';
import type { Subject } from '../explain/subject.ts';
import { describeIncoming, describeOutgoing } from '../explain/system.ts';
import { Words } from '../explain/voice.ts';
import { fileHeader, linesOf, listing, maskedLine } from '../listing.ts';
import type { ToolDefinition } from '../model/adapter.ts';
import type { Mask } from '../model/mask.ts';
import { jsonSchemaOf } from '../model/model.ts';
import type { Workspace } from '../workspace.ts';

const MOST_HITS = 200;
const MOST_LINES = 200;
const MOST_PROGRAMS = 50;

export interface Desk {
  readonly workspace: Workspace;
  readonly mask: Mask;
  readonly evidence: Evidence;
}

export interface Tool extends ToolDefinition {
  /** Throws `InputError` or `ZodError` for bad arguments. */
  run(desk: Desk, given: unknown): string[];
}

function tool<Given>(
  name: string,
  description: string,
  schema: z.ZodType<Given>,
  run: (desk: Desk, given: Given) => string[],
): Tool {
  return { name, description, parameters: jsonSchemaOf(schema), run: (desk, given) => run(desk, schema.parse(given)) };
}

function told({ mask, evidence }: Desk, document: Document): string[] {
  evidence.addDocument(document);
  return linesForModel(document, mask);
}

/** JCL and data may hold passwords and customers' records, so only COBOL is ever read out. */
function isCobol({ kind }: Member): boolean {
  return kind === 'program' || kind === 'copybook';
}

function search({ workspace, mask }: Desk, { text }: { text: string }): string[] {
  const fold = (written: string): string => wordKey(written.normalize('NFKC'));
  const wanted = fold(text);
  const candidates = new Set(workspace.candidatesFor(text));
  const lines: string[] = [];
  for (const { path } of workspace.codebase.members.filter(
    (member) => isCobol(member) && candidates.has(member.path),
  )) {
    const source = workspace.codebase.source(path);
    // The masked text is what is searched, so that a search cannot reveal what the mask hides.
    const hits = linesOf(source)
      .lines.filter((line) => fold(source.text.slice(line.start, line.end)).includes(wanted))
      .map((line) => `${line.number}|${maskedLine(source, line, mask).trim().replace(/ {2,}/g, ' ')}`)
      .filter((line) => fold(line).includes(wanted));
    if (hits.length > 0) lines.push(fileHeader(path), ...hits);
    if (lines.length > MOST_HITS) return [...lines.slice(0, MOST_HITS), '[more hits left out]'];
  }
  return lines;
}

function read(
  { workspace: { codebase }, mask }: Desk,
  { file, from, to }: { file: string; from: number; to: number },
): string[] {
  const wanted = `/${file}`.toUpperCase();
  const member = codebase.members.find(
    (each) => isCobol(each) && (`/${each.path}`.toUpperCase().endsWith(wanted) || `/${each.name}` === wanted),
  );
  if (member) return listing({ source: codebase.source(member.path), from, to: Math.min(to, from + MOST_LINES) }, mask);
  throw new InputError('unknown-member', {
    en: `No program or copybook is named ${file}.`,
    ja: `${file} というプログラムやコピー句はありません。`,
  });
}

function impact(desk: Desk, given: { program: string; field: string; picture?: string }): string[] {
  const { workspace } = desk;
  const program = programNamed(workspace.codebase, given.program);
  const change = given.picture ? { picture: given.picture } : undefined;
  const document = fieldsNamed(program, given.field).flatMap((field) => {
    const found = fieldImpact(workspace, program, field, { change, limit: MOST_PROGRAMS });
    return [
      item(
        [
          code(found.field),
          ' ',
          code(found.declaration),
          ` declared; in ${found.programs.length} programs, ${found.examined} examined`,
        ],
        found.location,
      ),
      ...found.consequences.map((each) =>
        item({ kind: 'finding', text: each.message.en, code: each.kind }, each.location),
      ),
      ...found.reaches.map(({ name, program: where, location }) =>
        item(['reaches ', code(name), where && ` in ${where}`], location),
      ),
      ...found.uses.map((use) => item([`${use.access} `, code(use.text)], use)),
    ];
  });
  return told(desk, document);
}

function connections(desk: Desk, { name }: { name: string }): string[] {
  const { graph } = desk.workspace;
  const words = new Words('en');
  const document = findNodes(graph, name, undefined, 4).flatMap(({ id, file, line }) => [
    item(code(id), file ? lineLocation(file, line ?? 1) : undefined),
    ...describeIncoming(words, graph.incoming(id)).map((block) => ({ ...block, depth: 1 })),
    ...describeOutgoing(words, graph.outgoing(id), 1),
  ]);
  return told(desk, document);
}

function describe(
  desk: Desk,
  { kind, name, program = '' }: { kind: 'program' | 'job' | 'paragraph' | 'field'; name: string; program?: string },
): string[] {
  const subjects: Record<typeof kind, Subject> = {
    program: { kind: 'program', program: name },
    job: { kind: 'job', job: name },
    paragraph: { kind: 'paragraph', program, paragraph: name },
    field: { kind: 'field', program, field: name },
  };
  return told(desk, findingsAbout(desk.workspace, subjects[kind], 'reviewer', false).facts);
}

const line = z.number().min(1).multipleOf(1);

export const TOOLS: readonly Tool[] = [
  tool(
    'search',
    'Find text in programs and copybooks, comments included.',
    z.object({ text: z.string().min(2) }),
    search,
  ),
  tool('read', 'Read lines of a program or copybook.', z.object({ file: z.string(), from: line, to: line }), read),
  tool(
    'impact',
    'Every use of a field in all programs and where its value goes. With a new picture, what that change breaks.',
    z.object({ program: z.string(), field: z.string(), picture: z.string().optional() }),
    impact,
  ),
  tool(
    'connections',
    'What uses, and is used by, a program, copybook, job, dataset, table or screen.',
    z.object({ name: z.string().min(1) }),
    connections,
  ),
  tool(
    'describe',
    'The analysis of one thing. A paragraph or field needs its program.',
    z.object({
      kind: z.enum(['program', 'job', 'paragraph', 'field']),
      name: z.string(),
      program: z.string().optional(),
    }),
    describe,
  ),
];
