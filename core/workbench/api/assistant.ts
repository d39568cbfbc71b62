// Requests for the assistant. Each name starts with `assistant.`.

export type AssistantApi = Record<never, never>;
