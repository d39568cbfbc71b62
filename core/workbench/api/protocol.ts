// The JSON messages on the window's WebSocket, which is at `socket`, relative to the page's own URL.
import type { Language } from '../../text/localized.ts';
import type { Notification } from './folder.ts';
import type { Failure, Progress } from './request.ts';

/** The page numbers its own requests. Closing the socket cancels those still running. */
export type ClientMessage =
  | {
      readonly type: 'request';
      readonly id: number;
      readonly method: string;
      readonly params: unknown;
      readonly language: Language;
    }
  | { readonly type: 'input'; readonly id: number; readonly input: unknown }
  | { readonly type: 'cancel'; readonly id: number };

/** A request ends with exactly one `result` or `failure`. */
export type ServerMessage =
  | { readonly type: 'progress'; readonly id: number; readonly progress: Progress }
  | { readonly type: 'event'; readonly id: number; readonly event: unknown }
  | { readonly type: 'result'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly failure: Failure }
  | { readonly type: 'notification'; readonly notification: Notification };
