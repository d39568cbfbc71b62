// Requests for the debugger. Each name starts with `debugger.`.
import type { DebugEvent, DebugInput, DebugSetup } from '../../testing/debug/protocol.ts';
import type { TestReport } from '../../testing/report.ts';
import type { Request } from './request.ts';

export type * from '../../testing/debug/protocol.ts';

/** Sent when the run has ended, before the last stop. */
export interface VerdictEvent {
  readonly kind: 'verdict';
  readonly test: TestReport;
}

export interface DebuggerApi {
  /** Runs one test of a suite. The session lasts until it is resumed from its last stop, or cancelled. */
  'debugger.test': Request<
    { readonly path: string; readonly index: number; readonly setup: DebugSetup },
    { readonly passed: boolean },
    DebugEvent | VerdictEvent,
    DebugInput
  >;
  /** Runs a program from its entry with empty files, and with every request answered by plain success. */
  'debugger.program': Request<
    { readonly program: string; readonly setup: DebugSetup },
    { readonly returnCode: number },
    DebugEvent,
    DebugInput
  >;
}
