// Handles the requests for jobs and transactions in the sandbox.
import type { SandboxApi } from '../api/sandbox.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<SandboxApi> = {};
