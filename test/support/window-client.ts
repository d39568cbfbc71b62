// Talks to a server's socket as the page does.
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import type { Method, ParamsOf, ResultOf, ServerMessage } from '../../core/workbench/api/index.ts';

export async function connectWindow(url: string) {
  const socket = new WebSocket(new URL('socket', url.replace('http', 'ws')));
  onTestFinished(() => socket.terminate());
  const messages: ServerMessage[] = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  let count = 0;

  /** The first message, past or future, that passes. */
  async function heard(passes: (message: ServerMessage) => boolean) {
    while (!messages.some(passes)) await once(socket, 'message');
    return messages.find(passes)!;
  }

  async function request<M extends Method>(method: M, params: ParamsOf<M>): Promise<ResultOf<M>> {
    const id = ++count;
    socket.send(JSON.stringify({ type: 'request', id, method, params, language: 'en' }));
    const end = await heard((each) => (each.type === 'result' || each.type === 'failure') && each.id === id);
    if (end.type === 'failure') throw Object.assign(new Error(end.failure.message.en), { code: end.failure.code });
    return (end as { result: ResultOf<M> }).result;
  }

  return { socket, messages, heard, request };
}
