// Requests for the debugger. Each name starts with `debugger.`.

export type DebuggerApi = Record<never, never>;
