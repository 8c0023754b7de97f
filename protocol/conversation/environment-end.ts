import { concatMap, connect, defer, filter, ignoreElements, lastValueFrom, map, merge, mergeAll } from 'rxjs';
import { type Observable, Subject, switchMap, take, takeUntil, tap } from 'rxjs';
import { barrier } from './barrier.js';
import { expectMessage, messagesFrom } from './incoming.js';
import { encode } from './encoding.js';
import { failureOf } from './failure-message.js';
import {
  type Answer,
  type Hello,
  type Message,
  PROTOCOL_VERSION,
  type Saved,
  type Sense,
} from './messages.js';
import type { SurveyedLight, Trace, Traced } from './survey.js';
import { RunError } from '../common/failure.js';
import type { Transport } from '../transports/transport.js';

/** An environment, as the protocol sees it. */
export interface Responder {
  readonly queries: string[];
  readonly bendsBodies?: boolean;
  readonly takesOptics?: boolean;
  /** May get a message beforehand, as it arrives, so as to start on it while the other plants are drawn. */
  expect?(sense: Sense): void;
  /** Gets one message for every plant, in the order of the plants. */
  respond(senses: Sense[]): Promise<Answer[]>;
  save?(): Saved['state'];
  trace?(trace: Trace): Promise<SurveyedLight[]>;
  close(): Promise<void>;
}

/**
 * The environment's side of the conversation. Resolves after the plant's goodbye, and rejects on any
 * failure, which the plant is told of too. Either way the responder and the transport are closed, after `onEnd`.
 */
export async function serve(
  transport: Transport,
  open: (hello: Hello) => Promise<Responder>,
  onEnd?: (error?: unknown) => void,
): Promise<void> {
  let opening: Promise<Responder> | undefined;
  const farewell = new Subject<void>();

  const repliesTo = (messages: Observable<Message>): Observable<Message> =>
    messages.pipe(
      take(1),
      map((message) => expectMessage(message, 'hello')),
      switchMap((hello) => {
        const responder = (opening = open(hello));
        const welcome = defer(async (): Promise<Message> => {
          const opened = await responder;
          const { queries, bendsBodies, takesOptics } = opened;
          return {
            type: 'welcome',
            version: PROTOCOL_VERSION,
            queries,
            bendsBodies,
            takesOptics,
            saves: opened.save && true,
            traces: opened.trace && true,
          };
        });
        return merge(
          welcome,
          answersTo(messages, hello, responder),
          savesFor(messages, responder),
          tracesFor(messages, responder),
        );
      }),
    );

  try {
    const conversation = messagesFrom(transport, 'the plant process').pipe(
      tap({ complete: () => farewell.next() }),
      connect(repliesTo),
      // After a goodbye nobody waits for the step in progress.
      takeUntil(farewell),
      tap((reply) => transport.send(encode(reply))),
      ignoreElements(),
    );
    await lastValueFrom(conversation, { defaultValue: undefined });
    onEnd?.();
  } catch (error) {
    onEnd?.(error);
    transport.send(encode(failureOf(error)));
    throw error;
  } finally {
    await (await opening?.catch(() => undefined))?.close();
    await transport.close();
  }
}

function answersTo(
  messages: Observable<Message>,
  hello: Hello,
  responder: Promise<Responder>,
): Observable<Answer> {
  let opened: Responder | undefined;
  responder.then((own) => (opened = own)).catch(() => undefined);
  let unansweredSteps = 0;
  return messages.pipe(
    filter(({ type }) => type !== 'save' && type !== 'trace'),
    map((message) => expectMessage(message, 'sense')),
    tap((sense) => unansweredSteps === 0 && sense.plant < hello.plants.length && opened?.expect?.(sense)),
    barrier(hello.plants.length),
    tap(() => unansweredSteps++),
    concatMap(async (senses) => (await responder).respond(senses)),
    tap(() => unansweredSteps--),
    mergeAll(),
  );
}

const tracesFor = (messages: Observable<Message>, responder: Promise<Responder>): Observable<Traced> =>
  messages.pipe(
    filter((message) => message.type === 'trace'),
    concatMap(async (trace): Promise<Traced> => {
      const lights = await (await responder).trace?.(trace);
      if (!lights) throw new RunError('protocol', 'this environment takes no "trace"');
      return { type: 'traced', lights };
    }),
  );

const savesFor = (messages: Observable<Message>, responder: Promise<Responder>): Observable<Saved> =>
  messages.pipe(
    filter(({ type }) => type === 'save'),
    concatMap(async (): Promise<Saved> => ({ type: 'saved', state: (await responder).save?.() ?? {} })),
  );
