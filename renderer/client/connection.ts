// The page's one connection to the workbench: typed requests out, and notifications in.
import { create } from 'zustand';
import { language } from '../state/preferences.ts';
import { RequestError } from './errors.ts';
import type * as Api from './types.ts';

export interface RequestOptions<M extends Api.Method> {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Api.Progress) => void) | undefined;
  readonly onEvent?: ((event: Api.EventOf<M>) => void) | undefined;
}

export interface RunningRequest<M extends Api.Method> {
  readonly result: Promise<Api.ResultOf<M>>;
  readonly send: (input: Api.InputOf<M>) => void;
  readonly cancel: () => void;
}

type Reply = Exclude<Api.ServerMessage, { type: 'notification' }>;

const RECONNECT_MILLISECONDS = 1500;
const CANCELLED: Api.Failure = { code: 'cancelled', message: { en: 'Cancelled.', ja: '中止しました。' } };
export const DISCONNECTED: Api.Failure = {
  code: 'disconnected',
  message: {
    en: 'The window has lost touch with Himotoku. If it does not come back, start Himotoku again.',
    ja: 'Himotoku 本体との接続が切れました。復旧しない場合は Himotoku を起動し直してください。',
  },
};

export const useConnection = create<{ readonly lost: boolean }>(() => ({ lost: false }));

const waiting = new Map<number, (reply: Reply) => void>();
const listeners = new Set<(notification: Api.Notification) => void>();
let unsent: string[] = [];
let socket: WebSocket | undefined;
let lastId = 0;

export function connect(): void {
  const url = new URL('socket', location.href);
  url.protocol = 'ws:';
  const opening = new WebSocket(url);
  socket = opening;
  opening.onopen = () => {
    for (const message of unsent.splice(0)) opening.send(message);
    useConnection.setState({ lost: false });
  };
  opening.onmessage = ({ data }: MessageEvent<string>) => {
    const message = JSON.parse(data) as Api.ServerMessage;
    if (message.type === 'notification') listeners.forEach((listener) => listener(message.notification));
    else waiting.get(message.id)?.(message);
  };
  opening.onclose = () => {
    unsent = [];
    for (const [id, receive] of waiting) receive({ type: 'failure', id, failure: DISCONNECTED });
    useConnection.setState({ lost: true });
    setTimeout(connect, RECONNECT_MILLISECONDS);
  };
}

function post(message: Api.ClientMessage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  else unsent.push(JSON.stringify(message));
}

/** Returns the function that stops listening. */
export function onNotification(listener: (notification: Api.Notification) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** For a request that takes input while it runs, such as a debugging session. */
export function startRequest<M extends Api.Method>(
  method: M,
  params: Api.ParamsOf<M>,
  { signal, onProgress, onEvent }: RequestOptions<M> = {},
): RunningRequest<M> {
  const id = ++lastId;
  const result = new Promise<Api.ResultOf<M>>((resolve, reject) => {
    waiting.set(id, (reply) => {
      if (reply.type === 'progress') return onProgress?.(reply.progress);
      if (reply.type === 'event') return onEvent?.(reply.event as Api.EventOf<M>);
      waiting.delete(id);
      signal?.removeEventListener('abort', cancel);
      if (reply.type === 'result') resolve(reply.result as Api.ResultOf<M>);
      else reject(new RequestError(reply.failure));
    });
  });
  function cancel(): void {
    if (waiting.has(id)) post({ type: 'cancel', id });
    waiting.get(id)?.({ type: 'failure', id, failure: CANCELLED });
  }
  post({ type: 'request', id, method, params, language: language() });
  signal?.addEventListener('abort', cancel);
  if (signal?.aborted) cancel();
  return { result, cancel, send: (input) => post({ type: 'input', id, input }) };
}

/** Rejects with a `RequestError`. */
export function request<M extends Api.Method>(
  method: M,
  params: Api.ParamsOf<M>,
  options?: RequestOptions<M>,
): Promise<Api.ResultOf<M>> {
  return startRequest(method, params, options).result;
}
