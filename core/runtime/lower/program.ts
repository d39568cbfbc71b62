// A program's generated functions, each made when it is first needed and shared between run units.
import type {
  Condition,
  DataItem,
  EntryStatement,
  Expression,
  Program,
  Statement,
  StorageArea,
} from '../../cobol/model/index.ts';
import type { Field } from '../api/ports.ts';
import type { Instrumentation, RunUnitOptions } from '../api/run-unit.ts';
import { branchesOf } from '../branches.ts';
import type { Characters } from '../data/characters.ts';
import { collationOf, type Collation } from '../data/literals.ts';
import { FELL_THROUGH, type Suspended } from '../machine/protocol.ts';
import { storagePlanOf, type StoragePlan } from '../machine/storage-plan.ts';
import { rulesOf, type Rules } from '../rules.ts';
import { conditionOf } from './conditions.ts';
import { suspends } from './control.ts';
import { Emitter, type Code, type Factory, type LoweringContext } from './emitter.ts';
import { fieldOf } from './fields.ts';
import { flowOf, type Flow } from './flow.ts';
import { integerOf } from './numbers.ts';
import { referenceTo, slackBefore, tablesBefore } from './places.ts';
import { lowerStatement, lowerStatements } from './statements.ts';
import { substitute } from './substitute.ts';

type Sentences = readonly (readonly Statement[])[];

export class Lowering implements LoweringContext {
  readonly program: Program;
  readonly characters: Characters;
  readonly rules: Rules;
  readonly collation: Collation;
  readonly storage: StoragePlan;
  readonly instrument: Instrumentation;
  readonly flow: Flow;
  readonly firstBranches = new Map<number, number>();
  readonly inlines: boolean;
  readonly metered: boolean;
  readonly toleratesRanges: boolean;
  readonly localAreas: readonly StorageArea[];
  private readonly sentences: readonly Sentences[];
  /** For a mutant whose control flow is the original's, the lowering that its unchanged paragraphs come from. */
  private readonly original: Lowering | undefined;
  private readonly factories = new WeakMap<object, Factory<unknown>>();

  constructor(program: Program, characters: Characters, options: RunUnitOptions, original?: Lowering) {
    const { substitutions } = options;
    this.program = program;
    this.characters = characters;
    this.rules = original?.rules ?? rulesOf(program.compilation);
    this.collation = collationOf(program.collatingSequence, characters);
    this.storage = storagePlanOf(program.compilation);
    this.instrument = options.instrument ?? {};
    // Mutants share the code of unchanged paragraphs, so none may hold a copy of another.
    this.inlines = !substitutions?.size && !Object.values(this.instrument).includes(true);
    this.toleratesRanges = options.ranges === 'record' && !this.rules.demandsRanges;
    this.metered = !options.unmetered;
    this.localAreas = program.areas.filter((area) => area.section === 'local-storage' && !area.based);
    this.sentences =
      original && substitutions
        ? original.sentences.map((sentences) => substitute(sentences, substitutions))
        : program.paragraphs.map(({ sentences }) => sentences.map(({ statements }) => statements));
    this.flow = flowOf(
      program,
      this.sentences.map((sentences) => sentences.flat()),
    );
    this.original = original && describe(original.flow) === describe(this.flow) ? original : undefined;
    for (const { id, statement, ordinal } of this.instrument.coverage ? branchesOf(program) : []) {
      if (ordinal === 0) this.firstBranches.set(statement.id, id);
    }
  }

  private cached<Result>(key: object, make: () => Factory<Result>): Factory<Result> {
    let factory = this.factories.get(key);
    if (!factory) this.factories.set(key, (factory = make()));
    return factory as Factory<Result>;
  }

  private body(sentences: Sentences): Factory<number | Suspended> {
    const out = new Emitter(this);
    for (const statements of sentences) {
      out.sentence = out.label();
      out.run(`${out.sentence}:${out.block(() => lowerStatements(out, statements))}`);
    }
    out.run(`return ${FELL_THROUGH}`);
    return out.finish(suspends(this.flow, sentences.flat()));
  }

  paragraph(index: number): Factory<number | Suspended> {
    const sentences = this.sentences[index];
    if (this.original?.sentences[index] === sentences) return this.original.paragraph(index);
    return this.cached(sentences, () => this.body(sentences));
  }

  /** The rest of the paragraph that holds the ENTRY. */
  entry(entry: EntryStatement): Factory<number | Suspended> {
    return this.cached(entry, () =>
      this.body(this.sentences[entry.paragraph].map((statements) => statements.filter(({ id }) => id > entry.id))),
    );
  }

  /** Code that ports and hooks ask for is never instrumented. */
  private fragment<Result>(key: object, build: (out: Emitter) => Code): Factory<Result> {
    if (this.original) return this.original.fragment(key, build);
    return this.cached(key, () => {
      const out = new Emitter({ ...this, instrument: {}, firstBranches: new Map() });
      out.run(`return ${build(out)}`);
      return out.finish();
    });
  }

  operand(expression: Expression): Factory<Field> {
    return this.fragment(expression, (out) => fieldOf(out, expression));
  }

  condition(condition: Condition): Factory<boolean> {
    return this.fragment(condition, (out) => conditionOf(out, condition));
  }

  loneStatement(statement: Statement): Factory<number> {
    return this.fragment(statement, (out) => {
      lowerStatement(out, statement);
      return String(FELL_THROUGH);
    });
  }

  returnCode(): Factory<number> {
    const { program } = this;
    return this.fragment(program, (out) => integerOf(out, referenceTo(program.returnCode)));
  }

  /** How far an item lies before its greatest offset, where that can vary. */
  slack(item: DataItem): Factory<number> | undefined {
    return tablesBefore(this.rules, item).length > 0 ? this.fragment(item, (out) => slackBefore(out, item)) : undefined;
  }
}

function describe({ ranges, labels, altered }: Flow): string {
  return JSON.stringify([[...ranges].sort(), [...labels].sort(), [...altered].sort()]);
}

const lowerings = new WeakMap<Program, Map<string, Lowering>>();
const mutants = new WeakMap<RunUnitOptions, Map<Program, Lowering>>();

export function loweringOf(program: Program, characters: Characters, options: RunUnitOptions): Lowering {
  const switchedOn = Object.entries(options.instrument ?? {}).filter(([, on]) => on);
  const key = [
    characters.name,
    options.ranges,
    options.unmetered,
    Boolean(options.substitutions?.size),
    ...switchedOn.map(([name]) => name).sort(),
  ].join();
  const known = lowerings.get(program) ?? new Map<string, Lowering>();
  const original = known.get(key) ?? new Lowering(program, characters, options);
  lowerings.set(program, known.set(key, original));
  if (!options.substitutions?.size) return original;
  const changed = mutants.get(options) ?? new Map<Program, Lowering>();
  const mutant = changed.get(program) ?? new Lowering(program, characters, options, original);
  mutants.set(options, changed.set(program, mutant));
  return mutant;
}
