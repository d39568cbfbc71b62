// Failures of requests, and how any thrown value is put to the user.
import type { Failure } from './types.ts';

export class RequestError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message.en);
    this.name = 'RequestError';
    this.failure = failure;
  }
}

/** Takes a `RequestError`, a bare `Failure`, or whatever a bug of ours threw. */
export function describeError(error: unknown): Failure {
  if (error instanceof RequestError) return error.failure;
  if (typeof error === 'object' && error && !(error instanceof Error) && 'code' in error) return error as Failure;
  const detail = error instanceof Error ? error.message : String(error);
  return {
    code: 'internal',
    message: { en: `Something went wrong: ${detail}`, ja: `予期しないエラーが発生しました: ${detail}` },
  };
}
