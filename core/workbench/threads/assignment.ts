// One piece of work for a request worker, from when it is queued until it is settled.
import { MessageChannel, type Worker } from 'node:worker_threads';
import type { InputError } from '../../text/diagnostic.ts';
import type { Language } from '../../text/localized.ts';
import type { Progress } from '../api/index.ts';
import { cancellation, fromFailure, toFailure } from '../failure.ts';
import type { FolderLocation } from '../folder-location.ts';
import type { Secrets } from '../handler.ts';
import { CANCELLED, WAKE_UPS, type FromWorker, type ToWorker, type Work } from './messages.ts';

const CANCEL_GRACE_MS = 1500;

export interface CallOptions {
  readonly folder: FolderLocation | undefined;
  /** Counts the changes seen on disk. When it moves, cached source is dropped, though the index may lag far behind. */
  readonly diskChanges?: number;
  readonly language: Language;
  readonly secrets?: Secrets;
  readonly onProgress?: (progress: Progress) => void;
  readonly onEvent?: (event: unknown) => void;
  readonly onWrite?: (path: string) => void;
}

export interface Call {
  /** Rejects with an `InputError` that carries the failure's code. */
  readonly result: Promise<unknown>;
  send(input: unknown): void;
  cancel(): void;
}

export class Assignment implements Call {
  readonly result: Promise<unknown>;
  private readonly work: Work;
  private readonly options: CallOptions;
  private readonly flags = new Int32Array(new SharedArrayBuffer(8));
  private readonly channel = new MessageChannel();
  private worker: Worker | undefined;
  private killTimer: NodeJS.Timeout | undefined;
  private resolve: (result: unknown) => void = () => {};
  private reject: (error: InputError) => void = () => {};
  /** Its worker is being terminated, and must get no more work even if it answers first. */
  killed = false;

  constructor(work: Work, options: CallOptions) {
    this.work = work;
    this.options = options;
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get cancelled(): boolean {
    return Atomics.load(this.flags, CANCELLED) === 1;
  }

  send(input: unknown): void {
    this.channel.port1.postMessage(input);
    this.wake();
  }

  cancel(): void {
    if (this.cancelled) return;
    Atomics.store(this.flags, CANCELLED, 1);
    this.wake();
    const { worker } = this;
    if (!worker) return this.fail(cancellation());
    this.post({ type: 'cancel' });
    this.killTimer = setTimeout(() => {
      this.killed = true;
      void worker.terminate();
    }, CANCEL_GRACE_MS);
  }

  startOn(worker: Worker): void {
    const { work, flags } = this;
    const { folder, diskChanges, language, secrets } = this.options;
    const inputs = this.channel.port2;
    this.worker = worker;
    const start: ToWorker = {
      type: 'start',
      work,
      folder,
      diskChanges,
      language,
      hasSecrets: secrets !== undefined,
      flags,
      inputs,
    };
    worker.postMessage(start, [inputs]);
  }

  /** Says whether the work is over. */
  hear(message: FromWorker): boolean {
    if (message.type === 'progress') this.options.onProgress?.(message.progress);
    else if (message.type === 'event') this.options.onEvent?.(message.event);
    else if (message.type === 'wrote') this.options.onWrite?.(message.path);
    else if (message.type === 'secret') void this.answerSecret(message);
    else if (message.type === 'failure') this.fail(fromFailure(message.failure));
    else {
      this.release();
      this.resolve(message.result);
    }
    return message.type === 'result' || message.type === 'failure';
  }

  fail(error: InputError): void {
    this.release();
    this.reject(error);
  }

  private async answerSecret({ id, action, name, value }: Extract<FromWorker, { type: 'secret' }>): Promise<void> {
    const { secrets } = this.options;
    try {
      if (action === 'set') await secrets?.set(name, value);
      this.post({ type: 'secret', id, value: action === 'get' ? await secrets?.get(name) : undefined });
    } catch (error) {
      this.post({ type: 'secret', id, failure: toFailure(error) });
    }
  }

  private post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private wake(): void {
    Atomics.add(this.flags, WAKE_UPS, 1);
    Atomics.notify(this.flags, WAKE_UPS);
  }

  private release(): void {
    clearTimeout(this.killTimer);
    this.channel.port1.close();
    this.worker = undefined;
  }
}
