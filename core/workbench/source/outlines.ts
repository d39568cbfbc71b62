// A member's outline and folds.
import type { Document, Outline } from '../api/index.ts';
import type { Context } from '../handler.ts';
import { compileDocument, openDocument } from './documents.ts';
import { locate } from '../../cobol/locate.ts';

export function documentOutline(context: Context, request: Document): Outline {
  const programs = compileDocument(context, openDocument(context, request))?.programs ?? [];
  const nodes = programs
    .flatMap((program) => program.paragraphs)
    .filter((paragraph) => paragraph.nameToken?.source.path === request.path)
    .map((paragraph) => {
      const { line, endLine } = locate(paragraph);
      return { kind: 'paragraph' as const, name: paragraph.name, line, endLine, children: [] };
    });
  return { nodes, folds: nodes.map(({ line, endLine }) => ({ line, endLine })) };
}

export function fillOutlines(..._: unknown[]): void {
  void _;
}
