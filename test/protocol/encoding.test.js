import { PassThrough } from 'node:stream';
import test from 'ava';
import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { decode, encode } from '#built/protocol/conversation/encoding.js';
import { streamTransport } from '#built/protocol/transports/stream-transport.js';

const answers = fc.record(
  {
    type: fc.constant('answer'),
    step: fc.nat(),
    plant: fc.nat(),
    values: fc.array(fc.float64Array(), { maxLength: 4 }),
    organLight: fc
      .float32Array({ noNaN: true })
      .map((incident) => ({ bands: 1, incident, absorbed: incident })),
    metrics: fc.constant({ höhe: 1.5 }),
  },
  { noNullPrototype: true },
);

const framesThrough = (chunks) => {
  const stream = new PassThrough();
  const frames = lastValueFrom(streamTransport(stream).incoming.pipe(toArray()));
  for (const chunk of chunks) stream.write(chunk);
  stream.end();
  return frames;
};

test('a message comes back from its bytes as it was (seed 1)', (t) => {
  fc.assert(
    fc.property(answers, (message) => void t.deepEqual(decode(encode(message)), message)),
    { seed: 1 },
  );
});

test('frames survive being split anywhere (seed 2)', async (t) => {
  const property = fc.asyncProperty(
    fc.array(answers, { maxLength: 4 }),
    fc.integer({ min: 1, max: 300 }),
    async (messages, size) => {
      const bytes = Buffer.concat(messages.map(encode));
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      t.deepEqual((await framesThrough(chunks)).map(decode), messages);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

test('a stream that ends within a frame is an error', async (t) => {
  await t.throwsAsync(framesThrough([encode({ type: 'goodbye' }).subarray(0, 11)]), {
    message: /middle of a frame/,
  });
});

test('an oversized frame is refused from its first four bytes', async (t) => {
  await t.throwsAsync(framesThrough([Uint8Array.of(255, 255, 255, 255)]), { message: /over the limit/ });
});

test('damaged bytes give a message or a protocol failure, never another error (seed 3)', (t) => {
  const damaged = fc.property(
    answers,
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }),
    (message, edits) => {
      const frame = encode(message);
      for (const [at, byte] of edits) frame[at % frame.length] = byte;
      try {
        t.is(decode(frame).type, 'answer');
      } catch (error) {
        t.is(error.kind, 'protocol');
      }
    },
  );
  fc.assert(damaged, { seed: 3, numRuns: 1000 });
});
