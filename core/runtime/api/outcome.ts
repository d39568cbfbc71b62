// How a run ended, as plain data that can be stored or sent between threads.
import type { Localized } from '../../text/localized.ts';
import type { Location } from '../../text/location.ts';

export interface StackEntry {
  readonly program: string;
  /** The paragraph's name, or its section's where it has none. */
  readonly paragraph: string;
  /** The position in `Program.statements`. */
  readonly statement: number;
  readonly location: Location;
}

export type AbendCause =
  | 'bad-data'
  | 'subscript'
  | 'reference-modification'
  | 'divide-by-zero'
  | 'bad-address'
  | 'bad-argument'
  | 'missing-program'
  | 'recursive-call'
  | 'file-error'
  | 'requested'
  | 'unsupported'
  | 'step-limit'
  | 'time-limit'
  | 'memory-limit'
  | 'output-limit'
  | 'depth-limit'
  | 'cancelled';

export interface Abend {
  readonly cause: AbendCause;
  /** The host's code where it has one: S0C7, S0CB, S0C4, S806, U4038, or what the program asked for. */
  readonly code: string | undefined;
  readonly message: Localized;
  readonly location: Location | undefined;
  readonly field: string | undefined;
  /** The offending value; bytes are written as X'..'. */
  readonly value: string | undefined;
  /** The failing statement, then each PERFORM and CALL that led to it. */
  readonly stack: readonly StackEntry[];
}

export interface Outcome {
  /**
   * - `goback`: the first program returned.
   * - `stop-run`: STOP RUN, or a port's `stop`.
   * - `return`: a port's `return` at the top level.
   * - `completed`: the procedure that was asked for reached its end.
   * - `left`: a GO TO left that procedure, for `leftFor`.
   */
  readonly ending: 'goback' | 'stop-run' | 'return' | 'completed' | 'left' | 'abend';
  readonly returnCode: number;
  readonly abend: Abend | undefined;
  readonly leftFor: string | undefined;
  /** What DISPLAY wrote, when there is no console port. */
  readonly output: string;
  readonly steps: number;
}
