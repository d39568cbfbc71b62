// Numbers for the things whose first sight makes an input worth keeping.
import type { Condition, Program } from '../../cobol/model/index.ts';
import type { Hooks } from '../../runtime/index.ts';

/** Room for the statement ids of one program. */
const CONTEXTS = 2 ** 20;

/**
 * Tells apart the outcomes of each simple condition, and the PERFORM under which it ran: one editing paragraph that is
 * performed for twenty fields has to be satisfied twenty times. The two outcomes of a condition are neighbours.
 */
export class ConditionFeatures {
  private readonly program: Program;
  private readonly sites = new Map<Condition, number>();
  private readonly contexts: Int32Array;

  constructor(program: Program) {
    this.program = program;
    this.contexts = new Int32Array(program.paragraphs.length);
  }

  readonly onParagraph: Hooks['paragraph'] = (paragraph, arrival, from, frame) => {
    if (frame.program !== this.program) return;
    const inherited = from && arrival !== 'entry' ? (this.contexts[from.paragraph] ?? 0) : 0;
    this.contexts[paragraph.index] = arrival === 'perform' && from?.kind === 'perform' ? from.id + 1 : inherited;
  };

  featureOf(program: Program, paragraph: number, condition: Condition, result: boolean): number {
    let site = this.sites.get(condition);
    if (site === undefined) this.sites.set(condition, (site = this.sites.size));
    const context = program === this.program ? this.contexts[paragraph] % CONTEXTS : 0;
    return (site * CONTEXTS + context) * 2 + Number(result);
  }
}

export function opposite(feature: number): number {
  return feature % 2 === 0 ? feature + 1 : feature - 1;
}

/** Once, twice, a few times and many times count as different. */
export function countClass(hits: number): number {
  return hits <= 3 ? hits : hits < 8 ? 4 : hits < 16 ? 5 : 6;
}
