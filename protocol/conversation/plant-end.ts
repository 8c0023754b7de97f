import {
  firstValueFrom,
  identity,
  map,
  type Observable,
  ReplaySubject,
  Subject,
  type Subscription,
  throwError,
  throwIfEmpty,
  timeout,
} from 'rxjs';
import { barrier } from './barrier.js';
import { expectMessage, messagesFrom } from './incoming.js';
import { encode } from './encoding.js';
import { framePieces } from './frame.js';
import { RunError } from '../common/failure.js';
import { nextTurn } from '../common/next-turn.js';
import {
  type Answer,
  type Hello,
  type Message,
  PROTOCOL_VERSION,
  type Saved,
  type Sense,
  type Welcome,
} from './messages.js';
import type { SurveyedLight, Trace } from './survey.js';
import type { Organs } from '../geometry/organs.js';
import type { Transport } from '../transports/transport.js';

/** What did not fit into a pipe goes on only when the event loop has a turn. */
const TURN_MILLISECONDS = 1;

/** The plant process's side of the conversation: one greeting, then one exchange per step. */
export class EnvironmentLink {
  // A Subject gives its error to late subscribers too, so a death between two steps is not missed.
  private readonly messages = new Subject<Message>();
  private readonly subscription: Subscription;
  private readonly sentOrgans: Organs[] = [];
  private closing?: Promise<void>;

  /** Without a timeout it waits for a reply for as long as the environment lives. */
  constructor(
    private readonly transport: Transport,
    private readonly timeoutSeconds?: number,
  ) {
    this.subscription = messagesFrom(transport, 'the environment').subscribe(this.messages);
  }

  greet(hello: Omit<Hello, 'type' | 'version'>): Promise<Welcome> {
    this.transport.send(encode({ type: 'hello', version: PROTOCOL_VERSION, ...hello }));
    return this.first(this.messages.pipe(map((message) => expectMessage(message, 'welcome'))));
  }

  /**
   * Sends one message for every plant, and gives the answers in the same order. A peer in another process reads each
   * while the next is made, and `meanwhile` runs while it works.
   */
  async exchange(given: Iterable<Required<Sense>>, meanwhile?: () => Promise<void>): Promise<Answer[]> {
    // A peer may answer the first plant before the last has been sent.
    const replies = new ReplaySubject<Message>();
    const listening = this.messages.subscribe(replies);
    try {
      const senses = await this.postAll(given);
      const [answers] = await Promise.all([
        this.first(
          replies.pipe(
            map((message) => expectMessage(message, 'answer')),
            barrier(senses.length),
          ),
        ),
        // A timeout would count this thread's work as the peer's silence.
        meanwhile && this.timeoutSeconds === undefined && this.transport.flushed?.().then(meanwhile),
      ]);
      answers.forEach((answer, plant) => checkAnswer(answer, senses[plant]));
      return answers;
    } finally {
      listening.unsubscribe();
    }
  }

  /** Only between exchanges, and only of an environment whose welcome says that it `traces`. */
  async trace(trace: Trace): Promise<SurveyedLight[]> {
    this.transport.send(encode(trace));
    return (await this.first(this.messages.pipe(map((message) => expectMessage(message, 'traced'))))).lights;
  }

  /** Only between steps, and only of an environment whose welcome says that it `saves`. */
  async save(): Promise<Saved['state']> {
    this.transport.send(encode({ type: 'save' }));
    return (await this.first(this.messages.pipe(map((message) => expectMessage(message, 'saved'))))).state;
  }

  close(): Promise<void> {
    if (!this.closing) {
      this.transport.send(encode({ type: 'goodbye' }));
      this.subscription.unsubscribe();
      this.messages.complete();
      this.closing = this.transport.close();
    }
    return this.closing;
  }

  private async postAll(given: Iterable<Required<Sense>>): Promise<Required<Sense>[]> {
    const senses: Required<Sense>[] = [];
    let turned = performance.now();
    for (const sense of given) {
      if (senses.length > 0 && this.transport.flushed && performance.now() - turned > TURN_MILLISECONDS)
        turned = await nextTurn().then(() => performance.now());
      senses.push(sense);
      this.post(sense);
    }
    return senses;
  }

  private post(sense: Required<Sense>): void {
    const message = this.sentOrgans[sense.plant] === sense.organs ? { ...sense, organs: undefined } : sense;
    this.sentOrgans[sense.plant] = sense.organs;
    if (this.transport.sendPieces) this.transport.sendPieces(framePieces(message));
    else this.transport.send(encode(message));
  }

  private first<T>(replies: Observable<T>): Promise<T> {
    const seconds = this.timeoutSeconds;
    const silence = (): RunError =>
      new RunError(
        'peer-lost',
        `the environment was silent for ${seconds} s`,
        undefined,
        'raise environment.timeout',
      );
    return firstValueFrom(
      replies.pipe(
        seconds === undefined
          ? identity
          : timeout({ first: 1000 * seconds, with: () => throwError(silence) }),
        throwIfEmpty(() => new RunError('peer-lost', 'the environment left before it answered')),
      ),
    );
  }
}

function checkAnswer({ step, values, cuts, organLight, body }: Answer, sense: Required<Sense>): void {
  const fault = (cause: string): RunError =>
    new RunError('protocol', `the answer for plant ${sense.plant} at step ${sense.step} ${cause}`);
  const organCount = sense.organs.kind.length;
  if (step !== sense.step) throw fault(`is marked as step ${step}`);
  if (values.length !== sense.queries.length) {
    throw fault(`has ${values.length} query tables, not ${sense.queries.length}`);
  }
  sense.queries.forEach((table, i) => {
    if (values[i].length !== table.values.length) {
      throw fault(`has ${values[i].length} values for ?${table.name}, not ${table.values.length}`);
    }
    if (!values[i].every(Number.isFinite)) throw fault(`has a value for ?${table.name} that is not a number`);
  });
  if (
    organLight &&
    [organLight.incident, organLight.absorbed].some(({ length }) => length !== organCount * organLight.bands)
  ) {
    throw fault(`does not have light for its ${organCount} organs`);
  }
  if (
    body &&
    (body.turns.length !== 4 * organCount ||
      body.stress.length !== organCount ||
      !body.turns.every(Number.isFinite))
  )
    throw fault(`does not have a shape for its ${organCount} organs`);
  if (cuts?.organ.some((organ) => organ < 0 || organ >= organCount))
    throw fault('cuts an organ that is not there');
  if (cuts?.kept.some((kept) => !(kept >= 0 && kept <= 1)))
    throw fault('keeps a share outside 0 to 1 of a stem');
}
