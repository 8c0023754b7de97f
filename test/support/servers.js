import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { eventually, start } from './cli.js';

export const example = (name) =>
  fileURLToPath(new URL(`../../scenarios/data/examples/${name}`, import.meta.url));

/** Starts `espalier serve`, which stops when the test ends. */
export async function startServer(t, ...words) {
  const server = start('.', 'serve', '--port', '0', '--threads', '1', ...words);
  t.teardown(() => (server.child.kill(), server.ended));
  const [address] = await eventually(() => /\S+:\d+/.exec(server.said.stdout));
  return { ...server, address };
}

/** The address of a server on loopback that treats each connection as `onSocket` does. */
export async function fakeServer(t, onSocket) {
  const server = createServer((socket) => {
    t.teardown(() => socket.destroy());
    onSocket(socket.on('error', () => {}));
  });
  t.teardown(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}
