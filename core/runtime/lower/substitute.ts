// Copies statements with some of their nodes replaced. Whatever holds no replacement stays the same object.
import type { ProgramNode } from '../api/run-unit.ts';

/** Properties that lead out of the statement, to tokens and declarations. */
const OUTSIDE = new Set([
  'first',
  'last',
  'terminator',
  'token',
  'tokens',
  'operatorToken',
  'operatorSpan',
  'rounded',
  'reason',
  'detail',
]);
const DECLARATIONS = new Set([
  'item',
  'condition-name',
  'file',
  'report',
  'paragraph',
  'section',
  'mnemonic',
  'switch-status',
  'class-name',
  'alphabet',
]);

export function substitute<Node>(root: Node, substitutions: ReadonlyMap<ProgramNode, ProgramNode>): Node {
  const replacements: ReadonlyMap<unknown, object> = substitutions;
  /** A replacement may hold the very node that it replaces. */
  const underway = new Set<unknown>();
  const visit = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null) return node;
    if ('kind' in node && DECLARATIONS.has(String(node.kind))) return node;
    const replacement = underway.has(node) ? undefined : replacements.get(node);
    if (!replacement) return visitParts(node);
    underway.add(node);
    const result = visitParts(replacement);
    underway.delete(node);
    return result;
  };
  const visitParts = (node: object): object => {
    let copy: object | undefined;
    for (const [key, part] of Object.entries(node)) {
      const changed = OUTSIDE.has(key) ? part : visit(part);
      if (changed !== part)
        copy = Object.assign(copy ?? (Array.isArray(node) ? [...node] : { ...node }), { [key]: changed });
    }
    return copy ?? node;
  };
  return visit(root) as Node;
}
