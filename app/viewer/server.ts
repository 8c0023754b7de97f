import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import { inputError, messageOf } from '../../protocol/common/failure.js';
import { pageText } from './document.js';
import type { LiveRun } from './live-run.js';

const LOOPBACK = '127.0.0.1';
const MAX_BODY_BYTES = 2 ** 16;
const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'x-frame-options': 'DENY',
};

const choicesSchema = z.strictObject({
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional(),
  steps: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .optional(),
  // Only numbers: a value is pasted into the model's text.
  set: z
    .record(z.string().regex(/^[A-Za-z_]\w*$/), z.string().regex(/^-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i))
    .optional(),
});

/** Port 0 takes any that is free. */
export async function serveViewer(live: LiveRun, port: number): Promise<Server> {
  const page = pageText();
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!isOwnOrigin(request)) return refuse(response, 403, 'This server answers only its own page.');
    answer(live, page, request, response).catch((error: unknown) => refuse(response, 400, messageOf(error)));
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw inputError(
      `cannot serve on port ${port}: ${messageOf(error)}`,
      undefined,
      'choose another with --port',
    );
  }
  return server;
}

/** Another site's name can be made to lead here, so the host is checked as well as the origin. */
function isOwnOrigin({ headers: { host, origin, ...more }, socket, url }: IncomingMessage): boolean {
  const isOwnHost = [LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`);
  const isLink = url === '/' && more['sec-fetch-dest'] === 'document';
  const isOwnSite = isLink || ['same-origin', 'none', undefined].includes(more['sec-fetch-site']);
  return isOwnHost && isOwnSite && (origin === undefined || origin === `http://${host}`);
}

async function answer(
  live: LiveRun,
  page: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const route = `${request.method} ${request.url}`;
  if (route === 'GET /') return void response.setHeader('content-type', 'text/html; charset=utf-8').end(page);
  if (route === 'GET /events') {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    const subscription = live.events.subscribe((event) =>
      response.write(`data: ${JSON.stringify(event)}\n\n`),
    );
    return void response.on('close', () => subscription.unsubscribe());
  }
  if (route === 'POST /run') {
    if (!(Number(request.headers['content-length']) <= MAX_BODY_BYTES))
      return refuse(response, 413, 'The request is too long.');
    live.restart(choicesSchema.parse(await json(request)));
    return void response.writeHead(204).end();
  }
  const [, run, kind, number] = /^GET \/runs\/(\d+)\/(parts|light)\/(\d+)$/.exec(route) ?? [];
  const attempt = live.attempt(Number(run));
  const bytes = kind === 'parts' ? attempt?.parts.get(Number(number)) : await attempt?.light(Number(number));
  if (!bytes) return refuse(response, 404, 'There is nothing here.');
  response.setHeader('content-type', 'application/octet-stream').end(bytes);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(reason);
}
