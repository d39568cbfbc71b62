// Requests for running a program. Each name starts with `run.`.

export type RunApi = Record<never, never>;
