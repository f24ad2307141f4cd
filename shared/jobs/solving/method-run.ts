import { Interrupted, type Run, type Share, type Task, untilInterrupted } from '../../methods/method.ts';
import { splitEvenly } from '../../support/arrays.ts';
import { now, pause, soon } from '../../support/time.ts';
import { decode, encode } from '../codec.ts';
import type { Line, MethodAssignment } from '../protocol.ts';
import { claimedBound, claimOf, costOf } from '../standing.ts';
import type { TimedRound } from '../timeline.ts';
import { LocalStanding, SolveContext } from './context.ts';
import { Dispatcher } from './dispatcher.ts';
import { beginFrom } from './run-start.ts';
import { Claim, Slots } from './slots.ts';
import { Stopwatch } from './stopwatch.ts';
import type { Workspace } from './workspace.ts';

/** How long a method computes in place before other methods and the workers' news get a turn. */
const turnSeconds = 0.03;
const earlyStopSeconds = 0.1;
const secondsBetweenTallies = 0.2;

/** What the branches of one method share during a shift. */
interface Shift {
  request: MethodAssignment & Line;
  localStanding: LocalStanding;
  dispatcher: Dispatcher;
  slots: Slots;
  stopwatch: Stopwatch;
  claims: Map<string, Claim>;
  nextTally: number;
}

interface Branch {
  /** Names its checkpoint. */
  path: string;
  /** Names it to the user, and its claim on the workers. */
  source: string;
  budgetEnd: number;
  workers: number;
  weight: number;
}

/** Runs the job's method for one shift. */
export async function runMethod(request: MethodAssignment & Line, workspace: Workspace): Promise<void> {
  const { settings, workers } = request.job.options;
  const { method } = workspace;
  const localStanding = new LocalStanding(request, workspace, request.standing);
  const dispatcher = new Dispatcher(localStanding, request.timing.roundTrip);
  const [slots, stopwatch] = [new Slots(workers), new Stopwatch()];
  const shift: Shift = { request, localStanding, dispatcher, slots, stopwatch, claims: new Map(), nextTally: 0 };
  localStanding.onGain = (source, before, after) => {
    for (const gain of [costOf(before) - costOf(after), after.bound - before.bound]) {
      if (Number.isFinite(gain)) shift.claims.get(source)?.gained.add(gain);
    }
  };
  const run = new MethodRun(shift, {
    // A checkpoint that an earlier release took in the user's own numbers would be wrong in these.
    path: workspace.problem.units ? `${method.name} rescaled` : method.name,
    source: method.name,
    budgetEnd: request.jobEnd,
    workers,
    weight: 1,
  });
  try {
    for (const note of workspace.notes) run.note(note);
    const firstDay = workspace.kind.replanning?.firstDay?.(workspace.instance);
    if (firstDay) run.detail('firstDay', firstDay);
    if (request.start) beginFrom(request.start, run.branch('start', { weight: 1 }), workspace, request.job.options);
    // An obstacle is its own certificate.
    if (workspace.problem.obstacles?.().length)
      localStanding.publish({ bound: Infinity, bounds: { obstacles: Infinity }, isConfirmed: true }, method.name);
    else if (run.active()) await untilInterrupted(method.solve(run, method.settings.parse(settings)));
    // Solvers stop a moment early. That must read as the end of the shift, not as the end of the method.
    if (run.active() && run.secondsLeft() < earlyStopSeconds) await pause(run.secondsLeft() + 0.002);
  } finally {
    // Work that the method left running must not outlive it.
    Atomics.store(request.stopFlag, 0, 1);
    dispatcher.interrupt();
    stopwatch.stop();
    localStanding.post({ type: 'tally', tally: request.tally, rounds: stopwatch.take() });
  }
}

class MethodRun<State> extends SolveContext implements Run<State> {
  readonly workers: number;
  readonly seed: number;
  readonly roundTrip: number;
  readonly resumed: State | undefined;
  private readonly claim: Claim;
  private turnEnd = 0;
  private nextCheckpoint = 0;

  constructor(
    private readonly shift: Shift,
    private readonly own: Branch,
  ) {
    const { request, claims } = shift;
    super(shift.localStanding, own.source, Math.min(own.budgetEnd, request.deadline));
    this.workers = own.workers;
    this.seed = request.job.options.seed;
    this.roundTrip = request.timing.roundTrip;
    this.resumed = Object.hasOwn(request.states, own.path) ? decode<State>(request.states[own.path]) : undefined;
    this.claim = claims.get(own.source) ?? new Claim(own.weight);
    claims.set(own.source, this.claim);
  }

  get bound(): number {
    return claimedBound(this.localStanding.standing);
  }

  active(): boolean {
    return this.secondsLeft() > 0 && !claimOf(this.localStanding.standing, this.gap);
  }

  budgetLeft(): number {
    return Math.max(0, this.own.budgetEnd - now());
  }

  get mayRunInPlace(): boolean {
    return this.shift.request.job.options.fanOut === 'auto';
  }

  async call<Input, Output>(task: Task<Input, Output>, input: () => Input): Promise<Output> {
    const round = this.shift.stopwatch.startRound(task.name, this.own, 'call', 1);
    const [output] = await this.sendPack(task, round, () => [input()]);
    return output;
  }

  async map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output[]> {
    const packs = await Promise.all(this.startRound(task, inputs).map(({ outputs }) => outputs));
    return packs.length === 1 ? packs[0] : packs.flat();
  }

  stream<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output>[] {
    const results = this.startRound(task, inputs).flatMap(({ part, outputs }) =>
      part.map(async (_, index) => (await outputs)[index]),
    );
    // A method may leave stragglers unread.
    for (const result of results) result.catch(() => {});
    return results;
  }

  /** Computing in place takes a slot too, which is given back as soon as the method really waits. */
  async breathe(): Promise<void> {
    if (now() >= this.turnEnd) {
      const release = await this.shift.slots.take(this.claim);
      this.turnEnd = now() + turnSeconds;
      soon(() => {
        this.turnEnd = 0;
        release();
      });
    }
    if (!this.active()) throw new Interrupted();
  }

  checkpoint(state: () => State): void {
    const started = now();
    if (started < this.nextCheckpoint) return;
    this.localStanding.post({ type: 'checkpoint', branch: this.own.path, state: encode(state()) });
    // More often as the shift runs out, but never for more than a twentieth of the time.
    const interval = Math.min(this.shift.request.timing.checkpoint, (this.shift.request.deadline - now()) / 2);
    this.nextCheckpoint = now() + Math.max(interval, 20 * (now() - started));
  }

  count(figure: string, amount = 1): void {
    const { stats } = this.shift.request.tally;
    stats[figure] = (stats[figure] ?? 0) + amount;
    if (now() >= this.shift.nextTally) this.postTally();
  }

  note(text: string): void {
    const { notes } = this.shift.request.tally;
    if (!notes.includes(text)) notes.push(text);
    this.postTally();
  }

  detail(name: string, value: unknown): void {
    this.shift.request.tally.details[name] = value;
    this.postTally();
  }

  branch<Inner>(name: string, share: Share = {}): Run<Inner> {
    const { path, source, budgetEnd, workers } = this.own;
    const inner = new MethodRun<Inner>(this.shift, {
      path: `${path}/${name}`,
      source: share.weight === undefined ? source : name,
      budgetEnd: Math.min(budgetEnd, now() + (share.seconds ?? Infinity)),
      workers: share.workers ?? workers,
      weight: share.weight ?? 1,
    });
    const { favour } = share;
    const { claim, localStanding } = inner;
    if (favour)
      claim.favour = () =>
        favour({ seconds: claim.seconds, bound: localStanding.standing.bounds?.[name] ?? -Infinity });
    return inner;
  }

  private keepToBudget(tasks: number): void {
    const { tally, job, stopFlag } = this.shift.request;
    if (tally.stats.queuedTasks + tasks <= (job.options.maxTasks ?? Infinity)) return;
    Atomics.store(stopFlag, 0, 1);
    this.localStanding.post({ type: 'out-of-tasks' });
    throw new Interrupted();
  }

  private postTally(): void {
    this.localStanding.post({ type: 'tally', tally: this.shift.request.tally, rounds: this.shift.stopwatch.take() });
    this.shift.nextTally = now() + secondsBetweenTallies;
  }

  private startRound<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
  ): { part: readonly Input[]; outputs: Promise<Output[]> }[] {
    if (inputs.length === 0) return [];
    const packs = this.shift.dispatcher.packCount(task.name, inputs.length, this.workers);
    if (packs === 0) return [{ part: inputs, outputs: this.runInPlace(task, inputs) }];
    const round = this.shift.stopwatch.startRound(task.name, this.own, 'map', packs);
    return splitEvenly(inputs, packs).map((part) => ({ part, outputs: this.sendPack(task, round, () => part) }));
  }

  private async runInPlace<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output[]> {
    await this.breathe();
    const { stopwatch } = this.shift;
    const done = stopwatch.startPack(stopwatch.startRound(task.name, this.own, 'in-place', 1), inputs.length, 0);
    const started = now();
    const outputs = inputs.map((input) => task.run(input, this));
    done();
    this.shift.dispatcher.time(task.name, inputs.length, now() - started);
    this.count('tasks', inputs.length);
    this.count('inPlaceSeconds', now() - started);
    return outputs;
  }

  private async sendPack<Input, Output>(
    task: Task<Input, Output>,
    round: TimedRound,
    build: () => readonly Input[],
  ): Promise<Output[]> {
    const { slots, dispatcher, stopwatch } = this.shift;
    const release = await slots.take(this.claim);
    try {
      if (!this.active()) throw new Interrupted();
      const inputs = build();
      this.keepToBudget(inputs.length);
      this.count('tasks', inputs.length);
      this.count('queuedTasks', inputs.length);
      const { deadline, source } = this;
      const isOfRound = round.way === 'map';
      // Single tasks of one type may be given any time, so only those of a round can be foreseen.
      const expectedSeconds = isOfRound ? dispatcher.expectedSeconds(task.name, inputs.length) : undefined;
      const pack = { task: task.name, inputs: encode(inputs), deadline, source, isOfRound, expectedSeconds };
      const done = stopwatch.startPack(round, inputs.length, pack.inputs.length);
      const { outputs, seconds } = await dispatcher.send(pack).catch((error) => {
        done();
        throw error;
      });
      done(seconds);
      dispatcher.time(task.name, inputs.length, seconds);
      this.count('workerSeconds', seconds);
      return decode<Output[]>(outputs);
    } catch (error) {
      // A task that was killed for overrunning is no failure of the method.
      throw this.active() ? error : new Interrupted();
    } finally {
      release();
    }
  }
}
