// Sorts the OpenAI SDK's errors into those worth another try and those to report.
import { APIConnectionError, APIConnectionTimeoutError, APIError } from 'openai';
import type { FailureCode } from './failures.ts';

const FIRST_DELAY_MS = 500;

export interface Verdict {
  readonly code: FailureCode;
  /** Absent when trying again cannot help. */
  readonly retryAfterMs?: number;
}

/** Retry-After holds seconds or a date. OpenAI and Azure also send retry-after-ms. */
function requestedDelay(headers: Headers | undefined): number | undefined {
  const milliseconds = parseFloat(headers?.get('retry-after-ms') ?? '');
  if (Number.isFinite(milliseconds)) return milliseconds;
  const header = headers?.get('retry-after') ?? '';
  const delay = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isFinite(delay) ? Math.max(delay, 0) : undefined;
}

function codeOfRefusedRequest(error: APIError): FailureCode {
  const said = `${error.code} ${error.message}`;
  if (/context.?(length|size|window)|maximum.*tokens|too (long|large)/i.test(said)) return 'model-context';
  if (/content.?(filter|policy)/i.test(said)) return 'model-refused';
  return /\btools?\b|tool.?(choice|call)/i.test(said) ? 'model-no-tools' : 'model-failed';
}

/** `attempt` counts from 0. */
export function judge(error: unknown, attempt: number): Verdict {
  const backOff = FIRST_DELAY_MS * 2 ** attempt * (1 - Math.random() / 4);
  if (error instanceof APIConnectionTimeoutError) return { code: 'model-timeout' };
  if (error instanceof APIConnectionError) return { code: 'model-unreachable', retryAfterMs: backOff };
  if (!(error instanceof APIError)) return { code: 'model-interrupted' };
  const status = error.status ?? 0;
  const retryAfterMs = requestedDelay(error.headers) ?? backOff;
  if (status === 401 || status === 403) return { code: 'model-key' };
  if (status === 404) return { code: 'model-not-found' };
  if (status === 429) {
    const exhausted = /insufficient_quota|credit_balance/.test(`${error.code} ${error.type}`);
    return exhausted ? { code: 'model-quota' } : { code: 'model-rate-limit', retryAfterMs };
  }
  const code = codeOfRefusedRequest(error);
  const passing = code === 'model-failed' && (status === 408 || status === 409 || status >= 500);
  return passing ? { code, retryAfterMs } : { code };
}

/** Whether the server refused the request because it does not know this part of the protocol. */
export function rejects(error: unknown, feature: RegExp): boolean {
  return error instanceof APIError && [400, 422, 500, 501].includes(error.status ?? 0) && feature.test(error.message);
}
