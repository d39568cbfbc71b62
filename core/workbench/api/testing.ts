// Requests for generating and running tests. Each name starts with `testing.`.

export type TestingApi = Record<never, never>;
