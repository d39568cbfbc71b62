// Handles the requests for the debugger.
import type { DebuggerApi } from '../api/debugger.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<DebuggerApi> = {};
