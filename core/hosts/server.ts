// The loopback server behind every window. It serves the page and its socket, and only to whoever has its URL.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { WebSocketServer } from 'ws';
import { assetPath } from '../workbench/installation.ts';
import { Workbench, type WorkbenchOptions } from '../workbench/workbench.ts';
import { serveSocket } from './socket.ts';

const LOOPBACK = '127.0.0.1';
const MOST_MESSAGE_BYTES = 256 << 20;

const CONTENT_TYPES: Readonly<Record<string, string | undefined>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
};

export interface ServerOptions extends WorkbenchOptions {
  readonly folder?: string;
  /** By default, any free one. */
  readonly port?: number;
  /** The built page; by default dist/renderer. */
  readonly pageDirectory?: string;
  /** Told how many windows are connected, whenever that changes. */
  readonly onWindows?: (count: number) => void;
}

export interface RunningServer {
  /** It holds the launch's token, so whoever has it can do all that the user can. */
  readonly url: string;
  readonly workbench: Workbench;
  /** A URL without the token, which leads to `url` the first time that it is visited. */
  oneTimeUrl(): string;
  close(): Promise<void>;
}

function securityHeaders(host: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self' blob:",
    // The editor and the graphs position their parts with inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    `connect-src 'self' ws://${host}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
}

/** The files of the page by their routes. Nothing else is ever served, so no path from a request touches the disk. */
function pageFiles(folder: string, prefix = ''): [route: string, file: string][] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, string][] => {
    const [route, file] = [prefix + entry.name, join(folder, entry.name)];
    return entry.isDirectory() ? pageFiles(file, `${route}/`) : [[route, file]];
  });
}

/**
 * The route below the token, or undefined for a request that must be refused. Checking Host stops a web site that
 * points its own name at loopback, and checking Origin stops any other page in the user's browser.
 */
function admittedRoute(request: IncomingMessage, token: string): string | undefined {
  const { host = '', origin } = request.headers;
  const port = request.socket.localPort;
  if (host !== `${LOOPBACK}:${port}` && host !== `localhost:${port}`) return undefined;
  if (origin !== undefined && origin !== `http://${host}`) return undefined;
  const [, given = '', ...route] = (request.url ?? '').split('?')[0].split('/');
  const [givenBytes, tokenBytes] = [Buffer.from(given), Buffer.from(token)];
  const hasToken = givenBytes.length === tokenBytes.length && timingSafeEqual(givenBytes, tokenBytes);
  return hasToken && route.length > 0 ? route.join('/') : undefined;
}

function newToken(): string {
  return randomBytes(24).toString('hex');
}

function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status, { 'Content-Type': 'text/plain', 'X-Content-Type-Options': 'nosniff' });
  response.end(response.statusMessage);
}

export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const token = newToken();
  let ticket: string | undefined;
  const files = new Map(pageFiles(options.pageDirectory ?? assetPath('dist', 'renderer')));
  const workbench = new Workbench(options);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });

  const server = createServer((request, response) => {
    if (ticket !== undefined && admittedRoute(request, ticket) === '') {
      ticket = undefined;
      return void response.writeHead(303, { Location: `/${token}/`, 'Cache-Control': 'no-store' }).end();
    }
    const route = admittedRoute(request, token);
    if (route === undefined) return refuse(response, 403);
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405);
    const file = files.get(route || 'index.html');
    if (file === undefined) return refuse(response, 404);
    const type = CONTENT_TYPES[extname(file)] ?? 'application/octet-stream';
    const headers = { ...securityHeaders(request.headers.host ?? ''), 'Content-Type': type };
    readFile(file).then(
      (content) => response.writeHead(200, headers).end(content),
      () => refuse(response, 404),
    );
  });

  server.on('upgrade', (request, connection, head) => {
    if (admittedRoute(request, token) !== 'socket') {
      connection.on('error', () => connection.destroy());
      connection.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => connection.destroy());
      return;
    }
    sockets.handleUpgrade(request, connection, head, (socket) => {
      serveSocket(socket, workbench);
      socket.on('close', () => options.onWindows?.(sockets.clients.size));
      options.onWindows?.(sockets.clients.size);
    });
  });

  async function close(): Promise<void> {
    for (const socket of sockets.clients) socket.terminate();
    server.close();
    server.closeAllConnections();
    await workbench.closeFolder();
  }

  try {
    await once(server.listen(options.port ?? 0, LOOPBACK), 'listening');
    if (options.folder !== undefined) await workbench.open(options.folder);
  } catch (error) {
    await close();
    throw error;
  }
  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return { url: `${origin}/${token}/`, workbench, oneTimeUrl: () => `${origin}/${(ticket = newToken())}/`, close };
}
