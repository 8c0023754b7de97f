export interface Progress {
  update(done: number): void;
  /** Lets `write` use the terminal without the bar in its way. */
  interrupt(write: () => void): void;
  stop(): void;
}

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on standard error, if that is a terminal. */
export async function startProgress(title: string, total: number, unit = 'step'): Promise<Progress> {
  if (!process.stderr.isTTY) return { update: () => {}, interrupt: (write) => write(), stop: () => {} };
  const { SingleBar, Presets } = await import('cli-progress');
  const bar = new SingleBar(
    // With line wrapping left on and the cursor shown, Ctrl-C leaves the terminal as it was.
    {
      format: `{title} {bar} ${unit} {value}/{total}  {duration_formatted}`,
      barsize: 30,
      clearOnComplete: true,
      linewrap: true,
      forceRedraw: true,
    },
    Presets.shades_classic,
  );
  bar.start(total, 0, { title: title.slice(0, 20) });
  let drawn = 0;
  return {
    update(done) {
      if (performance.now() - drawn < REDRAW_MILLISECONDS) return;
      drawn = performance.now();
      bar.update(done);
    },
    interrupt(write) {
      process.stderr.write(CLEAR_LINE);
      write();
    },
    stop: () => bar.stop(),
  };
}

/** A log gets a line this often. */
const LINE_MILLISECONDS = 10_000;

/** Gives the function to call after each run, with anything to say of it. It shows the count and the time left. */
export function startCountdown(total: number): (remark?: string) => void {
  const { isTTY } = process.stderr;
  const start = performance.now();
  let [done, shown] = [0, -Infinity];
  return (remark) => {
    const now = performance.now();
    if (remark) console.error((isTTY ? CLEAR_LINE : '') + remark);
    if (++done < total && now - shown < (isTTY ? REDRAW_MILLISECONDS : LINE_MILLISECONDS)) return;
    shown = now;
    const seconds = Math.ceil((((now - start) / done) * (total - done)) / 1000);
    const left =
      seconds < 120
        ? `${seconds} s`
        : seconds < 7200
          ? `${Math.round(seconds / 60)} min`
          : `${(seconds / 3600).toFixed(1)} h`;
    const line = `${done} of ${total} runs${done < total ? `, about ${left} left` : ''}`;
    process.stderr.write(isTTY ? CLEAR_LINE + line + (done < total ? '' : '\n') : `${line}\n`);
  };
}
