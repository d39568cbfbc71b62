// Handles the requests for running a program.
import type { RunApi } from '../api/run.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<RunApi> = {};
