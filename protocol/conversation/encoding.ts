import { RunError } from '../common/failure.js';
import { isRecord, malformed, pack, unpack } from './frame.js';
import { messageSchema } from './message-schema.js';
import { type Message, PROTOCOL_VERSION } from './messages.js';

export const encode: (message: Message) => Uint8Array = pack;

export function decode(frame: Uint8Array): Message {
  const parsed = unpack(frame);
  // The version comes first: another version's messages may look quite different.
  if (isRecord(parsed) && 'version' in parsed && parsed.version !== PROTOCOL_VERSION) {
    const theirs = JSON.stringify(parsed.version);
    throw new RunError(
      'protocol',
      `one side speaks protocol version ${PROTOCOL_VERSION}, the other ${theirs}`,
    );
  }
  const result = messageSchema.safeParse(parsed);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw malformed(`${issue.path.join('.')}: ${issue.message}`);
}
