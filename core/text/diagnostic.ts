// How problems in users' input are reported: collected as diagnostics, or thrown when work cannot go on.
import type { Localized } from './localized.ts';
import type { Location } from './location.ts';

export type Severity = 'error' | 'warning' | 'info';

export interface Diagnostic extends Location {
  readonly severity: Severity;
  /** A stable kebab-case name, such as `missing-member`. */
  readonly code: string;
  readonly message: Localized;
}

/** Bad input or usage. Hosts show the message without a stack trace; any other exception is a bug of ours. */
export class InputError extends Error {
  readonly code: string;
  readonly localized: Localized;
  readonly location: Location | undefined;

  constructor(code: string, message: Localized, location?: Location) {
    super(message.en);
    this.name = 'InputError';
    this.code = code;
    this.localized = message;
    this.location = location;
  }
}
