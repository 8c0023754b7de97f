// The competition scenario's messages, sent again to an environment that only echoes them.
import { lastValueFrom } from 'rxjs';
import { simulate } from '#built/app/library.js';
import { childTransport } from '#built/protocol/transports/child-transport.js';
import { startChild } from '#built/protocol/transports/node-child.js';
import { EnvironmentLink } from '#built/protocol/conversation/plant-end.js';
import { figure, seconds } from './measure.js';

export default async function protocol() {
  const { exchange } = EnvironmentLink.prototype;
  const rounds = [];
  EnvironmentLink.prototype.exchange = function (senses) {
    rounds.push([...senses]);
    return exchange.call(this, rounds.at(-1));
  };
  const whole = await seconds(() => lastValueFrom(simulate('competition')));
  EnvironmentLink.prototype.exchange = exchange;

  const link = new EnvironmentLink(
    childTransport(startChild({ path: `${import.meta.dirname}/echo-environment.js` }, [])),
  );
  await link.greet({ seed: 0, world: {}, plants: rounds[0].map(() => ({ origin: [0, 0, 0], queries: [] })) });
  const alone = await seconds(async () => {
    for (const senses of rounds) await link.exchange(senses);
  });
  await link.close();
  console.log(
    `the protocol takes ${figure(alone)} s of the run's ${figure(whole)} s: ${figure((100 * alone) / whole)}%`,
  );
}
