// Handles the requests for names, refactorings and patches.
import type { RefactorApi } from '../api/refactor.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<RefactorApi> = {};
