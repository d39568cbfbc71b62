// flatten-nesting: joins nested IFs, drops an ELSE after a jump, and turns a paragraph's closing IF into a guard.
import type { Condition, Expression, IfStatement, Statement } from '../../cobol/model/index.ts';
import { forEachExpression, statementsOf, testedBy } from '../../cobol/walk.ts';
import { INDENT, type Part } from './editor.ts';
import { refuse, type Candidate, type Rewrite, type RuleContext } from './rule.ts';
import { assertRearrangeable, blockParts, describe, endsInJump, negatedPart, nestingDepth } from './statements.ts';

/** A guard clause costs three lines, so it is worth having only over code that is nested further. */
const LEAST_DEPTH_FOR_GUARD = 2;

/** The IF and those inside it, as long as each is the only statement of the one before and none has an ELSE. */
function joinable(outer: IfStatement): IfStatement[] {
  const [inner, ...rest] = outer.then.statements as (Statement | undefined)[];
  return !outer.else && rest.length === 0 && inner?.kind === 'if' && !inner.else
    ? [outer, ...joinable(inner)]
    : [outer];
}

/** Compilers may work out every operand of an AND before testing any, so an outer test would no longer protect these. */
function mayFail(condition: Condition, guards: readonly Condition[]): boolean {
  const tested = new Set(
    guards.flatMap(testedBy).flatMap((operand) => (operand.kind === 'reference' ? operand.item.area : [])),
  );
  const classTest = (each: Condition): boolean =>
    each.kind === 'not'
      ? classTest(each.operand)
      : each.kind === 'and' || each.kind === 'or'
        ? classTest(each.left) || classTest(each.right)
        : each.kind === 'class';
  let risky = false;
  const visit = (operand: Expression): void => {
    if (operand.kind === 'binary' || operand.kind === 'function') risky = true;
    if (operand.kind !== 'reference') return;
    const computed = operand.modifier !== undefined || operand.subscripts.some(({ kind }) => kind !== 'number');
    risky ||=
      computed ||
      operand.item.area.based ||
      (operand.item.category === 'numeric' && tested.has(operand.item.area) && guards.some(classTest));
  };
  for (const operand of testedBy(condition)) forEachExpression(operand, visit);
  return risky;
}

function join({ editor }: RuleContext, chain: readonly IfStatement[]): Rewrite {
  const conditions = chain.map(({ condition }) => condition);
  if (conditions.some((condition, position) => position > 0 && mayFail(condition, conditions.slice(0, position)))) {
    refuse(
      'guarded-operand',
      'The outer test may be what keeps the inner one from failing.',
      '外側の条件が、内側の条件での異常終了を防いでいる可能性があります。',
    );
  }
  const column = editor.columnOf(chain[0].first);
  const tests = conditions.map((code, position): Part => {
    const [open, close] = code.kind === 'or' || code.kind === 'and' ? ['(', ')'] : ['', ''];
    return position === 0
      ? { column, lead: `IF ${open}`, code, trail: close }
      : { column: column + 3, lead: `AND ${open}`, code, trail: close };
  });
  const parts = [
    ...tests,
    ...blockParts(editor, chain[chain.length - 1].then.statements, column + INDENT),
    { column, lead: 'END-IF' },
  ];
  const summary = {
    en: `Join ${chain.length} nested IFs with AND`,
    ja: `入れ子の IF ${chain.length} 個を AND でまとめる`,
  };
  return { summary, edits: [editor.replace(chain[0], parts)] };
}

/** One branch ends in a jump, so the other can follow the IF instead of standing inside it. */
function dropElse({ program, editor }: RuleContext, statement: IfStatement, otherwise: readonly Statement[]): Rewrite {
  const column = editor.columnOf(statement.first);
  const thenJumps = endsInJump(program, statement.then.statements);
  const [jumping, following] = thenJumps
    ? [statement.then.statements, otherwise]
    : [otherwise, statement.then.statements];
  const parts = [
    thenJumps
      ? { column, lead: 'IF ', code: statement.condition }
      : negatedPart(program, statement.condition, column, 'IF '),
    ...blockParts(editor, jumping, column + INDENT),
    { column, lead: 'END-IF' },
    ...blockParts(editor, following, column),
  ];
  return {
    summary: { en: 'Drop the ELSE after a jump', ja: '飛び越しの後の ELSE をなくす' },
    edits: [editor.replace(statement, parts)],
  };
}

/** Each IF that closes the paragraph, and then closes what is left, becomes a guard that leaves it. */
function guards(context: RuleContext, statement: IfStatement, column: number): Part[] {
  const { program, editor } = context;
  const otherwise = statement.else?.statements ?? [];
  const keepsElse = nestingDepth(otherwise) > nestingDepth(statement.then.statements);
  const [leaving, staying] = keepsElse
    ? [statement.then.statements, otherwise]
    : [otherwise, statement.then.statements];
  const useful = leaving.filter(({ kind }) => kind !== 'continue');
  const last = staying.at(-1);
  const again = last?.kind === 'if' && nestingDepth([last]) >= LEAST_DEPTH_FOR_GUARD;
  const plain = again ? staying.slice(0, -1) : staying;
  return [
    keepsElse
      ? { column, lead: 'IF ', code: statement.condition }
      : negatedPart(program, statement.condition, column, 'IF '),
    ...(useful.length > 0 ? blockParts(editor, useful, column + INDENT) : []),
    ...(endsInJump(program, useful) ? [] : [{ column: column + INDENT, lead: 'EXIT PARAGRAPH' }]),
    { column, lead: 'END-IF' },
    ...(plain.length > 0 ? blockParts(editor, plain, column) : []),
    ...(again ? guards(context, last, column) : []),
  ];
}

function toGuards(context: RuleContext, statement: IfStatement): Rewrite {
  if (context.program.compilation.dialect === 'cobol85') {
    refuse('no-exit-paragraph', 'COBOL-85 has no EXIT PARAGRAPH.', 'COBOL-85 には EXIT PARAGRAPH がありません。');
  }
  const parts = guards(context, statement, context.editor.columnOf(statement.first));
  const summary = { en: 'Leave early with EXIT PARAGRAPH', ja: 'EXIT PARAGRAPH による早期脱出に変更' };
  return { summary, edits: [context.editor.replace(statement, parts)] };
}

export function flattenNesting(context: RuleContext): Candidate[] {
  const { program } = context;
  const closing = new Set(
    program.paragraphs.filter(({ nameToken }) => nameToken).map((paragraph) => statementsOf(paragraph).at(-1)),
  );
  const joined = new Set<Statement>();
  return program.statements.flatMap((statement) => {
    if (statement.kind !== 'if' || joined.has(statement)) return [];
    const chain = joinable(statement);
    const otherwise = statement.else?.statements ?? [];
    const jumps =
      otherwise.length > 0 &&
      [statement.then.statements, otherwise].some(
        (block) => endsInJump(program, block) && block.at(-1)?.kind !== 'next-sentence',
      );
    const guarded = closing.has(statement) && nestingDepth([statement]) >= LEAST_DEPTH_FOR_GUARD;
    if (chain.length === 1 && !jumps && !guarded) return [];
    chain.forEach((link) => joined.add(link));
    const rewrite = (): Rewrite => {
      assertRearrangeable([statement]);
      return chain.length > 1
        ? join(context, chain)
        : jumps
          ? dropElse(context, statement, otherwise)
          : toGuards(context, statement);
    };
    return { at: statement, subject: describe(program, statement), rewrite };
  });
}
