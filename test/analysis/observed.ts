// Runs a program in the interpreter, and reports whatever it does that the control-flow graph says it cannot.
import { controlFlowOf } from '../../core/analysis/control/index.ts';
import type { Program, Statement } from '../../core/cobol/model/index.ts';
import { createRunUnit, type RunRequest, type RunUnitOptions } from '../../core/runtime/index.ts';

export function runAgainstGraph(request: RunRequest, options: Partial<RunUnitOptions> = {}) {
  const surprises = new Set<string>();
  const transfers = new Set<string>();
  const executed = new Set<Statement>();
  const name = (program: Program, index: number) => `${program.name}.${program.paragraphs[index]?.name}`;
  const unit = createRunUnit({ charset: 'cp932', ...options, instrument: { paragraphs: true, statements: true } });
  const outcome = unit.run({
    limits: { steps: 100_000 },
    ...request,
    hooks: {
      statement(statement, frame, run) {
        request.hooks?.statement?.(statement, frame, run);
        executed.add(statement);
        if (controlFlowOf(frame.program).isReachable(statement)) return;
        surprises.add(`${frame.program.name}: line ${statement.first.line} ran`);
      },
      paragraph(paragraph, arrival, from, { program }) {
        const seen = `${arrival} to ${name(program, paragraph.index)} after line ${from?.first.line}`;
        if (arrival === 'entry' || transfers.has(seen)) return;
        transfers.add(seen);
        const edges = controlFlowOf(program)
          .transfers()
          .filter(({ to, reachable }) => reachable && to === paragraph);
        const isEdge = edges.some(({ kind, statement, thru }) => {
          if (arrival === 'fall-through') return kind === 'fall-through';
          if (arrival === 'go-to') return !thru && statement === from;
          // A loop, a SORT or a declarative enters again after other statements have begun.
          const entersAgain = statement?.kind !== 'perform' || statement.loop !== undefined;
          return !!thru && !!statement && (statement === from || (entersAgain && executed.has(statement)));
        });
        if (!isEdge) surprises.add(seen);
      },
    },
  });
  return { outcome, surprises: [...surprises], transfers: transfers.size, statements: executed.size };
}
