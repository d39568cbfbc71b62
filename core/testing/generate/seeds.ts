// Where a search starts, and which called programs it runs for real.
import { calledName } from '../../mainframe/constants.ts';
import { isBuiltInService } from '../../runtime/index.ts';
import { withNested } from '../fields/layouts.ts';
import type { Harness } from '../harness.ts';
import type { Program } from '../../cobol/model/index.ts';
import { withParameter, type Draft } from './drafts.ts';
import type { Lab } from './lab.ts';
import { shapedDrafts } from './shapes.ts';

function calledBy(program: Program): (string | undefined)[] {
  return withNested(program)
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => (statement.kind === 'call' ? [calledName(statement)] : []));
}

/**
 * The called programs that only compute, with those that they call in turn. Running them gives the very replies that
 * the real ones give. A program that has files or EXEC blocks, or whose source is absent or unsound, gets a double.
 */
export function pureCallees(harness: Harness): string[] {
  const closureOf = (name: string | undefined, path: readonly string[]): string[] | undefined => {
    if (name === undefined) return undefined;
    const program = harness.programNamed(name);
    if (!program) return isBuiltInService(name) ? [] : undefined;
    if (path.includes(name) || program.compilation === harness.program.compilation) return [];
    const computes = withNested(program).every(
      ({ files, statements }) =>
        files.length === 0 && statements.every(({ kind }) => !/^(exec|opaque|invoke)/.test(kind)),
    );
    if (!computes || program.compilation.items.some(({ undeclared }) => undeclared)) return undefined;
    const inner = calledBy(program).map((callee) => closureOf(callee, [...path, name]));
    return inner.includes(undefined) ? undefined : [name, ...inner.flatMap((names) => names ?? [])];
  };
  return [...new Set([...new Set(calledBy(harness.program))].flatMap((name) => closureOf(name, []) ?? []))];
}

/** A blank COMMAREA and none, then one record in every file, then two, and then the program's own shapes. */
export function* seedDrafts(lab: Lab, base: Draft): Generator<Draft> {
  const { structure, harness } = lab;
  const { commarea } = harness.layouts;
  let draft = commarea < 0 ? base : withParameter(base, commarea, harness.layouts.ofParameter(commarea).blank);
  yield draft;
  if (draft !== base) yield base;
  if (structure.files.length === 0) return;
  for (let round = 0; round < 2; round++) {
    draft = structure.files.reduce((current, file) => structure.withMoreRecords(current, file, 1) ?? current, draft);
    yield draft;
  }
  yield* shapedDrafts(lab.trace(draft), structure, lab.samples);
}
