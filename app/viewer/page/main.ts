import { auditTime, filter, map, tap } from 'rxjs';
import { messageOf } from '../../../protocol/common/failure.js';
import type { RunEvent } from '../wire.js';
import { Chart } from './chart.js';
import { ChoiceForm } from './choices.js';
import { byId } from './dom.js';
import { listen } from './input.js';
import { Player } from './player.js';
import { Screen } from './screen.js';
import { openSource } from './source.js';
import { RunHistory } from './run-history.js';

/** Events come in bursts, and the page follows them this often. */
const UPDATE_MILLISECONDS = 60;

function setText(id: string, text: string, holder = id): void {
  byId(id).textContent = text;
  byId(holder).hidden = text === '';
}

function start(): void {
  const source = openSource();
  const screen = new Screen(source);
  const player = new Player(screen);
  const form = new ChoiceForm(source.runAgain);
  const charts = ['height', 'leaf_area'].map(
    (metric) => new Chart(byId('charts'), metric, (step) => player.goTo(step)),
  );
  player.shownStep.subscribe((step) => charts.forEach((chart) => chart.mark(step)));
  listen(screen, player);

  let history: RunHistory | undefined;
  const hear = (event: RunEvent): void => {
    if (event.type === 'started') {
      if (history && !history.isGrowing) screen.viewport.follows = false;
      history = new RunHistory(event);
      setText('name', event.name);
      document.title = `${event.name} – Espalier`;
      setText('error', '');
      setText('said', '', 'said-section');
      form.show(event);
    }
    if (event.type === 'failed') setText('error', event.message);
    if (event.type === 'said') setText('said', byId('said').textContent + event.text, 'said-section');
    history?.hear(event);
    setText('status', history?.isGrowing ? `Growing: step ${Math.max(0, history.metrics.length - 1)}` : '');
  };
  source.events
    .pipe(
      tap(hear),
      auditTime(UPDATE_MILLISECONDS),
      map(() => history),
      filter(Boolean),
    )
    .subscribe((latest) => {
      player.follow(latest);
      for (const chart of charts) chart.update(latest);
    });
}

try {
  start();
} catch (error) {
  setText('error', `The viewer cannot start: ${messageOf(error)}\nIt needs a browser with WebGL 2.`);
}
