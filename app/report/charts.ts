// The report's script: each metric against each factor.
import { schemeTableau10 } from 'd3-scale-chromatic';
import uPlot from 'uplot';
import type { ChartData } from './report.js';
import type { Estimate } from './summary.js';

const MOST_LINES = 8;

const { factors, metrics, treatments } = JSON.parse(
  document.getElementById('data')?.textContent ?? '',
) as ChartData;

function chart(metric: string, factor: number): void {
  const isNumeric = treatments.every(({ levels }) => typeof levels[factor] === 'number');
  const groupOf = ({ levels }: ChartData['treatments'][number]): string =>
    levels.flatMap((level, i) => (i === factor ? [] : [`${factors[i]} = ${level}`])).join(', ') || metric;
  const groups = [...new Set(treatments.map(groupOf))];
  // With too many lines to tell apart, as in a Latin hypercube, each treatment is a point.
  const hasLines = groups.length <= MOST_LINES;
  const names = [...new Set(treatments.map(({ levels }) => levels[factor]))];
  const xOf = ({ levels }: ChartData['treatments'][number]): number =>
    isNumeric ? Number(levels[factor]) : names.indexOf(levels[factor]);
  const sorted = treatments.toSorted((a, b) => xOf(a) - xOf(b));
  const xs = hasLines ? [...new Set(sorted.map(xOf))] : sorted.map(xOf);
  const lines: (Estimate | undefined)[][] = hasLines
    ? groups.map((group) =>
        xs.map((x) => sorted.find((each) => xOf(each) === x && groupOf(each) === group)?.estimates[metric]),
      )
    : [sorted.map(({ estimates }) => estimates[metric])];
  const ends = lines.flat().flatMap((each) => (each ? (each.interval ?? [each.mean]) : []));
  const margin = 0.05 * (xs[xs.length - 1] - xs[0]) || 1;

  const drawIntervals = (plot: uPlot): void =>
    lines.forEach((line, k) => {
      plot.ctx.fillStyle = schemeTableau10[k];
      line.forEach((each, i) => {
        if (!each?.interval) return;
        const [bottom, top] = each.interval.map((end) => plot.valToPos(end, 'y', true));
        plot.ctx.fillRect(
          plot.valToPos(xs[i], 'x', true) + (2 * k - lines.length) * devicePixelRatio,
          top,
          2 * devicePixelRatio,
          bottom - top,
        );
      });
    });
  const series = lines.map((_, k) => ({
    label: hasLines ? groups[k] : metric,
    stroke: schemeTableau10[k],
    width: hasLines ? 1.5 : 0,
    points: { show: true, size: 7, fill: schemeTableau10[k] },
  }));
  const categories = isNumeric ? {} : { splits: () => names.map((_, i) => i), values: () => names };
  new uPlot(
    {
      width: Math.min(480, document.body.clientWidth),
      height: 280,
      scales: {
        x: { time: false, range: [xs[0] - margin, xs[xs.length - 1] + margin] },
        y: { range: () => uPlot.rangeNum(Math.min(...ends), Math.max(...ends), 0.1, true) },
      },
      axes: [{ label: factors[factor], ...categories }, { label: metric }],
      series: [{}, ...series],
      legend: { show: lines.length > 1, live: false },
      cursor: { show: false },
      hooks: { draw: [drawIntervals] },
    },
    [xs, ...lines.map((line) => line.map((each) => each?.mean ?? null))],
    document.getElementById('charts') as HTMLElement,
  );
}

for (const metric of metrics.filter((name) => treatments.some(({ estimates }) => estimates[name])))
  factors.forEach((_, factor) => chart(metric, factor));
