// Requests for names, refactorings and patches. Each name starts with `refactor.`.

export type RefactorApi = Record<never, never>;
