import { concatWith, map, type Observable, takeWhile, throwError } from 'rxjs';
import { decode } from './encoding.js';
import { errorOf } from './failure-message.js';
import { RunError } from '../common/failure.js';
import type { Message } from './messages.js';
import type { Transport } from '../transports/transport.js';

/** What the peer says. A goodbye completes the stream; a failure, or hanging up without one, is an error. */
export function messagesFrom(transport: Transport, peer: string): Observable<Message> {
  return transport.incoming.pipe(
    concatWith(throwError(() => new RunError('peer-lost', `${peer} ended without a goodbye`))),
    map(decode),
    map((message) => {
      if (message.type === 'failure') throw errorOf(message);
      return message;
    }),
    takeWhile((message) => message.type !== 'goodbye'),
  );
}

export function expectMessage<Type extends Message['type']>(
  message: Message,
  type: Type,
): Extract<Message, { type: Type }> {
  if (message.type !== type)
    throw new RunError('protocol', `expected "${type}" but received "${message.type}"`);
  return message as Extract<Message, { type: Type }>;
}
