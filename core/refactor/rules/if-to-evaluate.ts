// if-to-evaluate: turns a chain of IF and ELSE IF into one EVALUATE.
import { textOf } from '../../cobol/locate.ts';
import type { IfStatement, Program } from '../../cobol/model/index.ts';
import { INDENT, type Part } from './editor.ts';
import { equalities } from './equalities.ts';
import type { Candidate, Rewrite, RuleContext } from './rule.ts';
import { assertRearrangeable, blockParts, describe } from './statements.ts';

function nextLink({ else: otherwise }: IfStatement): IfStatement | undefined {
  const only = otherwise?.statements.length === 1 ? otherwise.statements[0] : undefined;
  return only?.kind === 'if' ? only : undefined;
}

function chainFrom(head: IfStatement): IfStatement[] {
  const next = nextLink(head);
  return next ? [head, ...chainFrom(next)] : [head];
}

/** The one field that every condition compares with literals, if there is one. */
function commonSubject(program: Program, chain: readonly IfStatement[]): string | undefined {
  const tests = chain.map(({ condition }) => equalities(program, condition));
  const subjects = new Set(tests.map((test) => test && textOf(program.compilation, test.subject)));
  return subjects.size === 1 ? [...subjects][0] : undefined;
}

function toEvaluate({ program, editor }: RuleContext, chain: readonly IfStatement[]): Rewrite {
  const [head] = chain;
  assertRearrangeable([head]);
  const column = editor.columnOf(head.first);
  const [phrase, body] = [column + INDENT, column + 2 * INDENT];
  const subject = commonSubject(program, chain);
  const parts: Part[] = [{ column, lead: `EVALUATE ${subject ?? 'TRUE'}` }];
  for (const { condition, then } of chain) {
    const objects = (subject && equalities(program, condition)?.values) || [condition];
    parts.push(
      ...objects.map((code) => ({ column: phrase, lead: 'WHEN ', code })),
      ...blockParts(editor, then.statements, body),
    );
  }
  const other = chain[chain.length - 1].else;
  if (other) parts.push({ column: phrase, lead: 'WHEN OTHER' }, ...blockParts(editor, other.statements, body));
  parts.push({ column, lead: 'END-EVALUATE' });
  const summary = {
    en: `Turn ${chain.length} IFs into EVALUATE ${subject ?? 'TRUE'}`,
    ja: `${chain.length} 段の IF を EVALUATE ${subject ?? 'TRUE'} に変更`,
  };
  return { summary, edits: [editor.replace(head, parts)] };
}

export function ifToEvaluate(context: RuleContext): Candidate[] {
  const ifs = context.program.statements.filter((statement) => statement.kind === 'if');
  const links = new Set(ifs.map(nextLink));
  return ifs
    .filter((head) => !links.has(head) && nextLink(head))
    .map((head) => ({
      at: head,
      subject: describe(context.program, head),
      rewrite: () => toEvaluate(context, chainFrom(head)),
    }));
}
