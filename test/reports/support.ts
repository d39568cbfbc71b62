// Small systems held in memory, and their digests.
import { memberFacts } from '../../core/analysis/system/member-facts.ts';
import { digestOf, type DigestedMember } from '../../core/reports/digest/digest.ts';
import { cellText, type Document } from '../../core/reports/document/document.ts';
import { programText } from '../support/cobol.ts';
import { codebaseOf } from '../support/codebase.ts';

export function snapshotOf(files: Record<string, string | Uint8Array>) {
  const codebase = codebaseOf(files);
  const members = codebase.members.map((member): DigestedMember => ({
    ...member,
    digest: digestOf(codebase, member, memberFacts(codebase, member)),
  }));
  return { codebase, members };
}

/** In fixed format. A line that starts with `*` is a comment. */
export function fixed(text: string) {
  return text.replace(/^(?=.)(\*?)/gm, (_, star) => `      ${star || ' '}`);
}

export function program(name: string, procedure = 'GOBACK.', more: Parameters<typeof programText>[0] = {}) {
  return fixed(programText({ name, procedure, ...more }));
}

export function job(...programs: string[]) {
  return `//J JOB\n${programs.map((name, step) => `//S${step} EXEC PGM=${name}\n`).join('')}`;
}

/** The rows of every table of a chapter, as text by heading. */
export function rowsOf(document: Document, id: string) {
  const tables = document.chapters
    .find((chapter) => chapter.id === id)!
    .blocks.filter((block) => block.kind === 'table');
  return tables.flatMap(({ headings, rows }) =>
    rows.map((row) => Object.fromEntries(row.map((cell, column) => [headings[column], cellText(cell)]))),
  );
}
