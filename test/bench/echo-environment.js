// An environment process that does no work, so that an exchange with it costs only the protocol.
import { parentTransport } from '#built/protocol/transports/child-transport.js';
import { serve } from '#built/protocol/conversation/environment-end.js';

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
