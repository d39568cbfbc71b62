// Handles the requests for the assistant.
import type { AssistantApi } from '../api/assistant.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<AssistantApi> = {};
