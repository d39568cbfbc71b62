// Requests for jobs and transactions in the sandbox. Each name starts with `sandbox.`.

export type SandboxApi = Record<never, never>;
