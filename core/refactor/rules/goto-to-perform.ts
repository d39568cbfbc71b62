// goto-to-perform: turns GO TO loops into PERFORM UNTIL, jumps to the end of the run into PERFORM, and skips into IF.
import { jumpsOf } from '../../analysis/effects/index.ts';
import { textOf } from '../../cobol/locate.ts';
import type { GoToStatement, IfStatement, Paragraph, Program, Statement } from '../../cobol/model/index.ts';
import { firstParagraph, statementsOf, withNested } from '../../cobol/walk.ts';
import { INDENT, type Part } from './editor.ts';
import { refuse, type Candidate, type Rewrite, type RuleContext } from './rule.ts';
import {
  assertFlowKnown,
  assertRearrangeable,
  blockParts,
  describe,
  endsRange,
  negatedPart,
  spanOf,
} from './statements.ts';

/** `IF condition, lead-in, GO TO`, with no ELSE. */
interface Branch {
  readonly statement: IfStatement;
  readonly leadIn: readonly Statement[];
  readonly goTo: GoToStatement;
  readonly position: number;
}

/** A way to do without some GO TOs, by putting new code in the place of some of a paragraph's statements. */
interface Plan {
  readonly removes: readonly GoToStatement[];
  readonly replaces: readonly Statement[];
  readonly loop: boolean;
  parts(column: number): Part[];
}

function destination(statement: Statement | undefined): Paragraph | undefined {
  const target = statement?.kind === 'go-to' && !statement.dependingOn ? statement.targets.at(0)?.target : undefined;
  return target && firstParagraph(target);
}

function branchesIn(statements: readonly Statement[]): Branch[] {
  return statements.flatMap((statement, position) => {
    if (statement.kind !== 'if' || statement.else) return [];
    const goTo = statement.then.statements.at(-1);
    return goTo?.kind === 'go-to' && destination(goTo)
      ? { statement, leadIn: statement.then.statements.slice(0, -1), goTo, position }
      : [];
  });
}

/** Whether running off the end of a paragraph always does what this GO TO does. */
function fallsTo(program: Program, paragraph: Paragraph, goTo: GoToStatement): boolean {
  return destination(goTo)?.index === paragraph.index + 1 && !endsRange(program, paragraph);
}

/** The paragraph ends by going back to its own start, and an IF at its start, or after one statement, is the way out. */
function loopWithExit(
  { program, editor }: RuleContext,
  paragraph: Paragraph,
  statements: readonly Statement[],
): Plan | undefined {
  const back = statements.at(-1);
  const exit = branchesIn(statements).find(({ position, goTo }) => position <= 1 && destination(goTo) !== paragraph);
  if (back?.kind !== 'go-to' || destination(back) !== paragraph || !exit) return undefined;
  const [priming, body] = [statements.slice(0, exit.position), statements.slice(exit.position + 1, -1)];
  const leaves = fallsTo(program, paragraph, exit.goTo);
  const afterwards = leaves ? exit.leadIn : [...exit.leadIn, exit.goTo];
  const some = (list: readonly Statement[], column: number): Part[] =>
    list.length > 0 ? blockParts(editor, list, column) : [];
  return {
    removes: [back, exit.goTo],
    replaces: statements,
    loop: true,
    parts: (column) => [
      ...some(priming, column),
      { column, lead: 'PERFORM UNTIL ', code: exit.statement.condition },
      ...blockParts(editor, [...body, ...priming], column + INDENT),
      { column, lead: 'END-PERFORM' },
      ...some(afterwards, column),
    ],
  };
}

/** An IF goes back to the start of the paragraph: at the start, with the body inside it, or bare after the body. */
function loopWhile(
  { program, editor }: RuleContext,
  paragraph: Paragraph,
  statements: readonly Statement[],
): Plan | undefined {
  const branch = branchesIn(statements).find(
    ({ goTo, leadIn, position }) => destination(goTo) === paragraph && (position === 0) !== (leadIn.length === 0),
  );
  if (!branch) return undefined;
  const { statement, leadIn, goTo, position } = branch;
  return {
    removes: [goTo],
    replaces: statements.slice(0, position + 1),
    loop: true,
    parts: (column) => [
      negatedPart(
        program,
        statement.condition,
        column,
        position === 0 ? 'PERFORM UNTIL ' : 'PERFORM WITH TEST AFTER UNTIL ',
      ),
      ...blockParts(editor, [...statements.slice(0, position), ...leadIn], column + INDENT),
      { column, lead: 'END-PERFORM' },
    ],
  };
}

/** An IF jumps over the rest of the paragraph, to the next one. */
function skip(
  { program, editor }: RuleContext,
  paragraph: Paragraph,
  statements: readonly Statement[],
): Plan | undefined {
  const branch = branchesIn(statements).findLast(
    ({ goTo, position }) => position < statements.length - 1 && fallsTo(program, paragraph, goTo),
  );
  if (!branch) return undefined;
  const { statement, leadIn, goTo, position } = branch;
  const opening = (column: number): Part[] =>
    leadIn.length === 0
      ? [negatedPart(program, statement.condition, column, 'IF ')]
      : [
          { column, lead: 'IF ', code: statement.condition },
          ...blockParts(editor, leadIn, column + INDENT),
          { column, lead: 'ELSE' },
        ];
  return {
    removes: [goTo],
    replaces: statements.slice(position),
    loop: false,
    parts: (column) => [
      ...opening(column),
      ...blockParts(editor, statements.slice(position + 1), column + INDENT),
      { column, lead: 'END-IF' },
    ],
  };
}

/** Whether a paragraph always ends the program, so that it makes no difference whether it is gone to or performed. */
function endsProgram(program: Program, paragraph: Paragraph): boolean {
  const statements = statementsOf(paragraph);
  const strays = withNested(statements).some((statement) => {
    const { goesTo, leaves } = jumpsOf(program, statement);
    return goesTo.length > 0 || statement.kind === 'go-to' || (leaves !== undefined && leaves !== 'program');
  });
  return !strays && statements.some(({ kind }) => kind === 'stop-run' || kind === 'goback');
}

function assertNoAlter(program: Program, statements: readonly Statement[]): void {
  assertFlowKnown(program);
  const altered = program.statements
    .flatMap((each) => (each.kind === 'alter' ? each.changes : []))
    .map(({ paragraph }) => paragraph.target);
  if (!altered.some((target) => target && firstParagraph(target).index === statements[0].paragraph)) return;
  refuse('altered', 'ALTER changes where this GO TO goes.', 'この GO TO の飛び先は ALTER で変更されます。');
}

function carryOut({ program, editor }: RuleContext, plan: Plan): Rewrite {
  assertNoAlter(program, plan.replaces);
  assertRearrangeable(statementsOf(program.paragraphs[plan.replaces[0].paragraph]));
  if (withNested(plan.replaces).some(({ kind }) => kind === 'entry'))
    refuse('entry-inside', 'It holds an ENTRY.', 'ENTRY 文を含みます。');
  const summary = plan.loop
    ? { en: 'Turn a GO TO loop into PERFORM UNTIL', ja: 'GO TO のループを PERFORM UNTIL に変更' }
    : { en: 'Turn a GO TO over the rest of the paragraph into IF', ja: '段落の残りを飛ばす GO TO を IF に変更' };
  return {
    summary,
    edits: [editor.replace(spanOf(plan.replaces), plan.parts(editor.columnOf(plan.replaces[0].first)))],
  };
}

function toPerform({ program, editor }: RuleContext, goTo: GoToStatement): Rewrite {
  assertNoAlter(program, [goTo]);
  const target = destination(goTo);
  if (!target) refuse('computed-jump', 'Where it goes is chosen at run time.', '飛び先が実行時に決まります。');
  if (!endsProgram(program, target)) {
    refuse(
      'unstructured',
      'It is not a loop within one paragraph, a skip to the next, or a jump to the end of the program.',
      '1 つの段落内のループ、次の段落への飛び越し、プログラム終了処理への分岐のいずれでもありません。',
    );
  }
  const name = textOf(program.compilation, goTo.targets[0]);
  const summary = {
    en: `Turn GO TO ${name}, which ends the program, into PERFORM`,
    ja: `終了処理への GO TO ${name} を PERFORM に変更`,
  };
  if (goTo.first.line !== goTo.last.line || goTo.last.pieces) {
    return {
      summary,
      edits: [editor.replace(goTo, [{ column: editor.columnOf(goTo.first), lead: `PERFORM ${name}` }])],
    };
  }
  return { summary, edits: [], replacements: [{ ...editor.stretchOf(goTo), text: `PERFORM ${name}` }] };
}

export function goToToPerform(context: RuleContext): Candidate[] {
  const { program } = context;
  return program.paragraphs.flatMap((paragraph): Candidate[] => {
    const statements = statementsOf(paragraph);
    const jumps = withNested(statements).filter((statement) => statement.kind === 'go-to');
    if (jumps.length === 0) return [];
    const plan =
      loopWithExit(context, paragraph, statements) ??
      loopWhile(context, paragraph, statements) ??
      skip(context, paragraph, statements);
    const singles = jumps
      .filter((goTo) => !plan?.removes.includes(goTo))
      .map((goTo) => ({ at: goTo, subject: describe(program, goTo), rewrite: () => toPerform(context, goTo) }));
    if (!plan) return singles;
    return [
      {
        at: spanOf(plan.replaces),
        subject: describe(program, plan.removes[0]),
        rewrite: () => carryOut(context, plan),
      },
      ...singles,
    ];
  });
}
