// What lasts for one run: its ports, its limits, and the programs that are active.
import { locate } from '../../cobol/locate.ts';
import type { Abend, StackEntry } from '../api/outcome.ts';
import type { ClockReading, Ports } from '../api/ports.ts';
import type { ActiveStatement, Arrival, PausedRun, RunRequest } from '../api/run-unit.ts';
import { Fault, overLimit } from '../fault.ts';
import type { LoadedProgram } from './loaded-program.ts';
import { CURRENT_STATEMENT, DEPTH, FUEL, STACK } from './protocol.ts';

const STEPS_BETWEEN_CHECKS = 4096;
const DEFAULT_MEMORY = 2 ** 30;
/** DISPLAY text is held in one string when there is no console. */
const MOST_COLLECTED = 2 ** 28;
const MOST_STACK_ENTRIES = 200;

export interface Activation {
  readonly frame: LoadedProgram;
  /** The depth of the stack when it began. */
  readonly base: number;
}

export class Run implements PausedRun {
  readonly request: Partial<RunRequest>;
  readonly ports: Ports;
  readonly switches: Set<number>;
  readonly activations: Activation[] = [];
  readonly memoryLimit: number;
  /** What DISPLAY UPON ENVIRONMENT-NAME and ENVIRONMENT-VALUE have set. */
  readonly environment = { name: '', values: new Map<string, string>() };
  arrival: Arrival = 'entry';
  output = '';
  randomState = 1;
  private readonly deadline: number;
  private readonly state: Int32Array;
  private outputLeft: number;
  private stepsGranted = 0;

  constructor(request: Partial<RunRequest>, state: Int32Array) {
    const { limits } = request;
    this.request = request;
    this.ports = request.ports ?? {};
    this.switches = new Set(request.switches);
    this.state = state;
    this.memoryLimit = limits?.memoryBytes ?? DEFAULT_MEMORY;
    this.outputLeft = limits?.outputBytes ?? Infinity;
    this.deadline = limits?.milliseconds === undefined ? Infinity : performance.now() + limits.milliseconds;
    state[CURRENT_STATEMENT] = -1;
    state[DEPTH] = 0;
    state[FUEL] = 0;
    this.grantSteps();
  }

  get steps(): number {
    return this.stepsGranted - this.state[FUEL];
  }

  private grantSteps(): void {
    const granted = Math.min(STEPS_BETWEEN_CHECKS, (this.request.limits?.steps ?? Infinity) - this.stepsGranted);
    this.stepsGranted += granted;
    this.state[FUEL] += granted;
  }

  /** Called when the fuel has run out. */
  refuel(): void {
    const { limits, hooks } = this.request;
    this.grantSteps();
    if (this.state[FUEL] < 0) overLimit('step-limit', limits?.steps ?? 0);
    if (this.deadline < Infinity && performance.now() > this.deadline)
      overLimit('time-limit', limits?.milliseconds ?? 0);
    if (hooks?.cancelled?.()) this.cancel();
  }

  step(): void {
    if (--this.state[FUEL] < 0) this.refuel();
  }

  chargeOutput(bytes: number): void {
    if (this.outputLeft === Infinity) return;
    this.outputLeft -= bytes;
    if (this.outputLeft < 0) overLimit('output-limit', this.request.limits?.outputBytes ?? 0);
  }

  display(text: string, device: string): void {
    this.chargeOutput(text.length);
    if (this.ports.console) this.ports.console.display(text, device);
    else if (this.output.length > MOST_COLLECTED) overLimit('output-limit', MOST_COLLECTED);
    else this.output += text;
  }

  now(): ClockReading {
    return this.ports.clock?.() ?? { time: Date.now(), offsetMinutes: -new Date().getTimezoneOffset() };
  }

  cancel(): never {
    throw new Fault('cancelled', undefined, { en: 'The run was cancelled.', ja: '実行を中止しました。' });
  }

  get depth(): number {
    return this.state[DEPTH];
  }

  activeStatements(): ActiveStatement[] {
    const { state, activations } = this;
    const result: ActiveStatement[] = [];
    let owner = activations.length - 1;
    for (let depth = state[DEPTH]; depth >= 0 && owner >= 0 && result.length < MOST_STACK_ENTRIES; depth--) {
      while (owner > 0 && activations[owner].base > depth) owner--;
      const { frame } = activations[owner];
      const statement = frame.program.statements[state[depth === state[DEPTH] ? CURRENT_STATEMENT : STACK + depth]];
      if (statement) result.push({ frame, statement });
    }
    return result;
  }

  stack(): StackEntry[] {
    return this.activeStatements().map(({ frame: { program }, statement }) => {
      const { name, section } = program.paragraphs[statement.paragraph];
      return {
        program: program.name,
        paragraph: name || (section?.name ?? ''),
        statement: statement.id,
        location: locate(statement),
      };
    });
  }

  abendOf(fault: Fault): Abend {
    if (fault.abend) return fault.abend;
    const { cause, code, message, field, value } = fault;
    const stack = this.stack();
    return { cause, code, message, location: stack[0]?.location, field, value, stack };
  }
}
