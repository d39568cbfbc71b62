// A local server that speaks the Chat Completions protocol, with scripted replies.
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { temporaryFolder } from './workbench.ts';

export interface Received {
  url: string;
  headers: IncomingHttpHeaders;
  body: { messages: { role: string; content: string }[] } & Record<string, unknown>;
  /** Every message's content. */
  text: string;
  at: number;
}

export type Step = (response: ServerResponse, request: Received) => void;

function chunk(response: ServerResponse, choices: object[], extra = {}) {
  if (!response.headersSent) response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.write(`data: ${JSON.stringify({ id: 'c', object: 'chat.completion.chunk', choices, ...extra })}\n\n`);
}

export function deltas(response: ServerResponse, ...pieces: object[]) {
  // Azure opens with a chunk that has no choices.
  chunk(response, []);
  for (const delta of pieces) chunk(response, [{ index: 0, delta, finish_reason: null }]);
}

export function streams(pieces: object[], finish = 'stop'): Step {
  return (response, { body }) => {
    deltas(response, { role: 'assistant' }, ...pieces);
    chunk(response, [{ index: 0, delta: {}, finish_reason: finish }]);
    if (body.stream_options) chunk(response, [], { usage: { prompt_tokens: 11, completion_tokens: 7 } });
    response.end('data: [DONE]\n\n');
  };
}

/** Streams text a few characters at a time. An object is sent as JSON. */
export function says(reply: string | object, finish = 'stop'): Step {
  const text = typeof reply === 'string' ? reply : JSON.stringify(reply);
  return streams(
    (text.match(/[^]{1,12}/gu) ?? []).map((content) => ({ content })),
    finish,
  );
}

export function calls(name: string, given: object): Step {
  const text = JSON.stringify(given);
  const part = (fields: object) => ({ tool_calls: [{ index: 0, ...fields }] });
  const head = part({ id: `call_${name}`, type: 'function', function: { name, arguments: '' } });
  return streams(
    [head, part({ function: { arguments: text.slice(0, 5) } }), part({ function: { arguments: text.slice(5) } })],
    'tool_calls',
  );
}

export function fails(status: number, message: string, code: string | null = null, headers = {}): Step {
  return (response) => {
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    response.end(JSON.stringify({ error: { message, type: code, code, param: null } }));
  };
}

/** The last step repeats. */
export async function modelServer(...steps: Step[]) {
  const requests: Received[] = [];
  let connections = 0;
  const server = createServer(async (request, response) => {
    const raw = Buffer.concat(await request.toArray()).toString();
    const body = raw ? JSON.parse(raw) : { messages: [] };
    const text = body.messages.map(({ content }: { content: string }) => content).join('\n');
    const received = { url: request.url!, headers: request.headers, body, text, at: performance.now() };
    requests.push(received);
    if (request.method === 'GET') {
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ object: 'list', data: [{ id: 'small' }, { id: 'large' }] }));
    } else {
      (steps.length > 1 ? steps.shift()! : steps[0])(response, received);
    }
  });
  server.on('connection', () => connections++);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { origin, endpoint: `${origin}/v1`, requests, connections: () => connections, close: () => server.close() };
}

/** Gives this test a home folder of its own, holding these files, and these environment variables. */
export function ownHome(files = {}, environment: Record<string, string> = {}) {
  const home = temporaryFolder(files);
  for (const [name, value] of Object.entries({ HIMOTOKU_HOME: home, ...environment })) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return home;
}

/** Starts a server, and makes it the configured model. `settings` are more lines of assistant.yaml. */
export async function configuredModel(steps: Step[], settings = '') {
  const server = await modelServer(...steps);
  const yaml = `version: 1\nprovider: compatible\nendpoint: ${server.endpoint}\nmodel: small\n${settings}\n`;
  return { ...server, home: ownHome({ 'config/assistant.yaml': yaml }) };
}
