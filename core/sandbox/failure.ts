// Why the sandbox could not do what a job or a command asked.
import type { Localized } from '../text/localized.ts';
import type { Location } from '../text/location.ts';

export interface Notice {
  readonly message: Localized;
  readonly location?: Location;
}

/** `unsupported` is a gap of ours, where the host would have gone on. `error` would fail on the host too. */
export class SandboxFailure extends Error {
  readonly kind: 'unsupported' | 'error';
  readonly localized: Localized;
  location: Location | undefined;

  constructor(kind: SandboxFailure['kind'], message: Localized, location?: Location) {
    super(message.en);
    this.kind = kind;
    this.localized = message;
    this.location = location;
  }
}

export function unsupportedMessage(name: string): Localized {
  return { en: `The sandbox does not support ${name}.`, ja: `サンドボックスは ${name} に対応していません。` };
}

export function unsupported(name: string, location?: Location): SandboxFailure {
  return new SandboxFailure('unsupported', unsupportedMessage(name), location);
}

export function failure(en: string, ja: string, location?: Location): SandboxFailure {
  return new SandboxFailure('error', { en, ja }, location);
}
