import { asapScheduler, type Observable, observeOn, Subject } from 'rxjs';

export type TransportName = 'child-process' | 'in-process';

/** Carries whole frames to and from one peer. */
export interface Transport {
  /** Completes when the peer hangs up; fails with a RunError if the transport knows why it did. */
  readonly incoming: Observable<Uint8Array>;
  send(frame: Uint8Array): void;
  /** One frame, whose pieces must not change until it has gone. Only a pipe or a socket has it. */
  sendPieces?(pieces: readonly Uint8Array[]): void;
  /** Resolves once the peer can read all that was sent without this thread's help. Only a pipe or a socket has it. */
  flushed?(): Promise<void>;
  /** Resolves once everything that the transport started has ended. */
  close(): Promise<void>;
}

/** Two connected ends within one process. */
export function transportPair(): [Transport, Transport] {
  const [there, back] = [new Subject<Uint8Array>(), new Subject<Uint8Array>()];
  const end = (incoming: Subject<Uint8Array>, outgoing: Subject<Uint8Array>): Transport => ({
    // As over a pipe, the peer never runs inside `send`.
    incoming: incoming.pipe(observeOn(asapScheduler)),
    send: (frame) => outgoing.next(frame),
    close: () => Promise.resolve(outgoing.complete()),
  });
  return [end(back, there), end(there, back)];
}
