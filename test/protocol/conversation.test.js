import test from 'ava';
import { firstValueFrom, map, take, toArray } from 'rxjs';
import { decode, encode } from '#built/protocol/conversation/encoding.js';
import { serve } from '#built/protocol/conversation/environment-end.js';
import { EnvironmentLink } from '#built/protocol/conversation/plant-end.js';
import { transportPair } from '#built/protocol/transports/transport.js';
import { drawn } from '../support/models.js';

const { organs } = drawn('F');
const greeting = (count) => ({
  seed: 0,
  wantsMetrics: false,
  world: {},
  plants: Array(count).fill({ origin: [0, 0, 0], queries: [] }),
});
const sense = (plant, step = 0) => ({
  type: 'sense',
  step,
  purpose: 'grow',
  isLast: false,
  plant,
  organs,
  queries: [],
});
const plainly = ({ step, plant }) => ({ type: 'answer', step, plant, values: [], metrics: {} });

function environment(answer = plainly) {
  const [plantEnd, environmentEnd] = transportPair();
  const log = [];
  const responder = {
    queries: ['Test'],
    respond: async (senses) => (log.push(senses.map(({ plant }) => plant)), senses.map(answer)),
    close: async () => log.push('closed'),
  };
  const served = serve(environmentEnd, async () => responder).then(
    () => 'goodbye',
    (error) => error,
  );
  const replies = (count) => firstValueFrom(plantEnd.incoming.pipe(map(decode), take(count), toArray()));
  const send = (...messages) => messages.forEach((message) => plantEnd.send(encode(message)));
  return { plantEnd, log, served, replies, send };
}

test('a greeting, a step and a goodbye', async (t) => {
  const { plantEnd, log, served } = environment();
  const link = new EnvironmentLink(plantEnd);
  t.deepEqual((await link.greet(greeting(2))).queries, ['Test']);
  t.deepEqual(await link.exchange([sense(0), sense(1)]), [sense(0), sense(1)].map(plainly));
  await link.close();
  t.is(await served, 'goodbye');
  t.deepEqual(log, [[0, 1], 'closed']);
});

test('the environment waits for every plant, whatever their order', async (t) => {
  const { log, replies, send } = environment();
  const welcome = replies(1);
  send({ type: 'hello', version: 1, ...greeting(3) }, sense(2), sense(0));
  await welcome;
  await new Promise((resolve) => setImmediate(resolve));
  t.deepEqual(log, []);
  const answers = replies(3);
  send(sense(1));
  await answers;
  t.deepEqual(log, [[0, 1, 2]]);
});

test('a responder sees each message as it comes, but none while it owes an answer', async (t) => {
  const [plantEnd, environmentEnd] = transportPair();
  const expected = [];
  const responder = {
    queries: [],
    expect: ({ step, plant }) => expected.push([step, plant]),
    respond: () => new Promise(() => {}),
    close: async () => {},
  };
  const served = serve(environmentEnd, async () => responder);
  const welcome = firstValueFrom(plantEnd.incoming);
  plantEnd.send(encode({ type: 'hello', version: 1, ...greeting(2) }));
  await welcome;
  for (const message of [sense(1), sense(0), sense(0, 1), { type: 'goodbye' }])
    plantEnd.send(encode(message));
  await served;
  t.deepEqual(expected, [
    [0, 1],
    [0, 0],
  ]);
});

for (const [fault, messages, expected] of [
  ['another version', [{ type: 'hello', version: 99 }], /version 1, the other 99/],
  ['a step before the greeting', [sense(0)], /expected "hello"/],
  [
    'plants in different steps',
    [{ type: 'hello', version: 1, ...greeting(2) }, sense(0), sense(1, 4)],
    /plant 1 is at step 4/,
  ],
  [
    'one plant reporting twice',
    [{ type: 'hello', version: 1, ...greeting(2) }, sense(0), sense(0)],
    /no message for plant 1/,
  ],
]) {
  test(`${fault} is a protocol failure`, async (t) => {
    const { served, send } = environment();
    send(...messages);
    const error = await served;
    t.is(error.kind, 'protocol');
    t.regex(error.message, expected);
  });
}

for (const [fault, answer, kind, expected] of [
  [
    'a service that throws',
    () => {
      throw new Error('no sun today');
    },
    'service',
    /no sun today/,
  ],
  ['an answer to another step', (asked) => ({ ...plainly(asked), step: 7 }), 'protocol', /marked as step 7/],
  [
    'an answer of another length',
    (asked) => ({ ...plainly(asked), values: [new Float64Array(1)] }),
    'protocol',
    /1 query tables, not 0/,
  ],
]) {
  test(`${fault} reaches the plant as a typed failure`, async (t) => {
    const link = new EnvironmentLink(environment(answer).plantEnd);
    await link.greet(greeting(1));
    const error = await t.throwsAsync(link.exchange([sense(0)]), { message: expected });
    t.is(error.kind, kind);
  });
}

test('a plant that hangs up without a goodbye is lost, and the services are closed', async (t) => {
  const { plantEnd, log, served } = environment();
  await new EnvironmentLink(plantEnd).greet(greeting(1));
  await plantEnd.close();
  t.is((await served).kind, 'peer-lost');
  t.deepEqual(log, ['closed']);
});
