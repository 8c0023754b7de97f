import { from, Observable } from 'rxjs';
import { unpack } from '../../../protocol/conversation/frame.js';
import type { Choices, Embedded, RunEvent } from '../wire.js';

/** Where the page gets its run: from a server, or from its own text. */
export interface Source {
  events: Observable<RunEvent>;
  /** Rejects if the part is gone. */
  read<T>(run: number, kind: 'parts' | 'light', number: number): Promise<T>;
  runAgain?: (choices: Choices) => void;
}

const LOST: RunEvent = { type: 'failed', message: 'The server has stopped. Start "espalier view" again.' };

export function openSource(): Source {
  const text = document.getElementById('run')?.textContent;
  return text ? embeddedSource(JSON.parse(text) as Embedded) : servedSource();
}

const unpacked = async <T>(response: Response): Promise<T> =>
  unpack(new Uint8Array(await response.arrayBuffer())) as T;

function embeddedSource(embedded: Embedded): Source {
  return {
    events: from(embedded.events),
    async read(_run, kind, number) {
      if (!(number in embedded[kind])) throw new Error('it is not in the page');
      const text = atob(embedded[kind][number]);
      const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
      return unpacked(new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))));
    },
  };
}

function servedSource(): Source {
  return {
    events: new Observable((subscriber) => {
      const stream = new EventSource('/events');
      stream.onmessage = ({ data }: MessageEvent<string>) => subscriber.next(JSON.parse(data) as RunEvent);
      stream.onerror = () => subscriber.next(LOST);
      return () => stream.close();
    }),
    async read(run, kind, number) {
      const response = await fetch(`/runs/${run}/${kind}/${number}`);
      if (!response.ok) throw new Error(await response.text());
      return unpacked(response);
    },
    // If the server has gone, the stream of events says so.
    runAgain: (choices) =>
      void fetch('/run', { method: 'POST', body: JSON.stringify(choices) }).catch(() => undefined),
  };
}
