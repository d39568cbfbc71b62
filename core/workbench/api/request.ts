// The shape of one entry in the request map, and what any request may report while it runs.
import type { Localized } from '../../text/localized.ts';
import type { Location } from '../../text/location.ts';

/**
 * Every part is plain JSON data: no Map, Set, BigInt or byte array. `Event` is a partial result that the request sends
 * while it runs, and `Input` is a message that the caller may send to it meanwhile, such as a debugger's "step".
 */
export interface Request<Params, Result, Event = never, Input = never> {
  readonly params: Params;
  readonly result: Result;
  readonly event: Event;
  readonly input: Input;
}

/** The parameters, or the result, of a request that has none. */
export type Nothing = Record<string, never>;

export interface Progress {
  readonly message: Localized;
  readonly done?: number;
  /** Absent when the amount of work is not known. */
  readonly total?: number;
}

/**
 * Besides the codes of `InputError`: `cancelled`, `bad-request`, `no-folder`, `worker-crashed`, and `internal` for a
 * bug of ours.
 */
export interface Failure {
  readonly code: string;
  readonly message: Localized;
  readonly location?: Location;
}
