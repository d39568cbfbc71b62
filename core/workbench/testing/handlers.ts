// Handles the requests for generating and running tests.
import type { TestingApi } from '../api/testing.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<TestingApi> = {};
