// What generated code and the machine agree on.
import type { Statement } from '../../cobol/model/index.ts';

/** Slots of the state array, which generated code calls S. */
export const CURRENT_STATEMENT = 0;
/** Steps left before the limits are next looked at. */
export const FUEL = 1;
export const DEPTH = 2;
/** From here on, the id of each active PERFORM or CALL statement. */
export const STACK = 3;

/** What a paragraph's function returns. */
export const FELL_THROUGH = 0;
export const LEFT_PROGRAM = -1;

export function goTo(paragraph: number): number {
  return paragraph + 1;
}

/** EXIT SECTION. The function is its own inverse. */
export function endOf(paragraph: number): number {
  return -2 - paragraph;
}

/** What a paragraph yields to have the driver run a PERFORM that cannot be a plain call. */
export interface PerformRequest {
  readonly start: number;
  readonly end: number;
  readonly statement: Statement;
}

export type Suspended = Generator<PerformRequest, number, undefined>;

export type ParagraphFunction = () => number | Suspended;
