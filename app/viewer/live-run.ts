import { type ChildProcess, fork } from 'node:child_process';
import { unwatchFile, watchFile } from 'node:fs';
import { debounceTime, ReplaySubject, Subject, type Subscription, switchAll } from 'rxjs';
import { packagePath } from '../../scenarios/files/package.js';
import type { Job, Order, Report } from './runner.js';
import type { Choices, RunEvent } from './wire.js';

/** Polling follows a file that an editor replaces by renaming, and works on network drives. */
const POLL_MILLISECONDS = 200;
const SETTLE_MILLISECONDS = 80;

/** One run, in a process of its own. */
class Attempt {
  readonly events = new ReplaySubject<RunEvent>();
  readonly parts = new Map<number, Uint8Array>();
  isGrowing = true;
  private readonly lights = new Map<
    number,
    { promise: Promise<Uint8Array | undefined>; give: (light?: Uint8Array) => void }
  >();
  private readonly child: ChildProcess;

  constructor(
    readonly job: Job,
    onRead: (path: string) => void,
  ) {
    this.child = fork(packagePath('dist/app/viewer/runner.js'), { serialization: 'advanced', execArgv: [] });
    this.child.on('message', (report: Report) =>
      'read' in report ? onRead(report.read) : this.receive(report),
    );
    this.child.on('error', () => this.stop());
    this.child.on('exit', (status, signal) => {
      if (this.isGrowing)
        this.events.next({ type: 'failed', message: `error: the run's process ended (${signal ?? status})` });
      for (const { give } of this.lights.values()) give();
    });
    this.child.send({ job } satisfies Order);
  }

  light(step: number): Promise<Uint8Array | undefined> | undefined {
    if (!this.lights.has(step) && this.child.connected) {
      let give!: (light?: Uint8Array) => void;
      const promise = new Promise<Uint8Array | undefined>((resolve) => (give = resolve));
      this.lights.set(step, { promise, give });
      this.child.send({ lightOf: step } satisfies Order);
    }
    return this.lights.get(step)?.promise;
  }

  stop(): void {
    this.isGrowing = false;
    this.child.kill('SIGKILL');
  }

  private receive(report: Exclude<Report, { read: string }>): void {
    if ('lightOf' in report) return this.lights.get(report.lightOf)?.give(report.light);
    if ('event' in report) {
      if (report.event.type === 'finished' || report.event.type === 'failed') this.isGrowing = false;
      return this.events.next(report.event);
    }
    for (const [part, bytes] of report.added) this.parts.set(part, bytes);
    const held = new Set(report.held);
    for (const part of this.parts.keys()) if (!held.has(part)) this.parts.delete(part);
  }
}

/** Runs the target again whenever a file that it read is saved. A run that fails to start leaves the last one shown. */
export class LiveRun {
  private readonly stories = new ReplaySubject<ReplaySubject<RunEvent>>(1);
  /** A subscriber first gets all that has happened since the shown run started. */
  readonly events = this.stories.pipe(switchAll());
  private readonly saves = new Subject<void>();
  private readonly restarts: Subscription;
  private readonly watched = new Set<string>();
  private choices: Choices = {};
  private shown?: Attempt;
  private latest?: Attempt;

  constructor(
    private readonly target: string,
    private readonly flags: Job['flags'],
  ) {
    this.restarts = this.saves.pipe(debounceTime(SETTLE_MILLISECONDS)).subscribe(() => this.restart());
  }

  attempt(run: number): Attempt | undefined {
    return this.shown?.job.run === run ? this.shown : undefined;
  }

  restart(choices = this.choices): void {
    this.choices = choices;
    if (this.latest !== this.shown || this.latest?.isGrowing) this.latest?.stop();
    const { seed = this.flags.seed, steps = this.flags.steps } = choices;
    const set = new Map([...(this.flags.set ?? []), ...Object.entries(choices.set ?? {})]);
    // A page that outlives its server must not take a new server's run for the one that it has.
    const run = Math.max(Date.now(), (this.latest?.job.run ?? 0) + 1);
    const attempt = new Attempt(
      { target: this.target, run, chosen: choices, flags: { ...this.flags, seed, steps, set } },
      (path) => this.watch(path),
    );
    this.latest = attempt;
    attempt.events.subscribe((event) => {
      if (attempt !== this.latest || attempt === this.shown) return;
      if (this.shown && event.type === 'failed') return this.shown.events.next(event);
      if (event.type === 'started') {
        this.shown?.stop();
        this.shown = attempt;
      }
      this.stories.next(attempt.events);
    });
  }

  close(): void {
    this.restarts.unsubscribe();
    for (const path of this.watched) unwatchFile(path);
    for (const attempt of [this.shown, this.latest]) attempt?.stop();
  }

  private watch(path: string): void {
    // A run that has been killed may still have messages on their way.
    if (this.restarts.closed || this.watched.has(path)) return;
    this.watched.add(path);
    watchFile(path, { interval: POLL_MILLISECONDS }, (now, before) => {
      if (now.mtimeMs !== before.mtimeMs || now.ino !== before.ino || now.size !== before.size)
        this.saves.next();
    });
  }
}
