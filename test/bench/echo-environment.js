// An environment process that does no work, so that an exchange with it costs only the protocol.
import { parentTransport } from '#built/protocol/child-transport.js';
import { serve } from '#built/protocol/environment-end.js';

const echo = ({ step, plant, queries }) => ({
  type: 'answer',
  step,
  plant,
  values: queries.map(({ values }) => values),
  metrics: {},
});

await serve(parentTransport(), async () => ({
  queries: [],
  respond: async (senses) => senses.map(echo),
  close: async () => {},
}));
