import { formatCount } from '../../model/counts';
import { FerulaError, type ErrorKind } from '../../model/errors';
import { Pacer, type Task } from '../../model/task';
import type { TimeRange } from '../../model/time';
import type { Rule } from '../rule';
import { Alerter } from './alerter';
import { ask, askInPieces, stepsOf, type Querier } from './ask';
import { Recorder } from './recorder';
import type { Piece, Runner } from './runner';
import { planStages, type Stage } from './stages';

interface Remembered<T> {
  /** Never given twice, so it can stand for the value in another key. */
  id: number;
  value: T;
}

/** Keeps what the last run worked out, so that an edit costs only the rules that it touches. */
class Memo<T> {
  private readonly entries = new Map<string, Remembered<T>>();
  private used = new Set<string>();
  private made = 0;

  async get(parts: unknown[], compute: () => Promise<T>): Promise<Remembered<T>> {
    const key = JSON.stringify(parts);
    this.used.add(key);
    const entry = this.entries.get(key) ?? { value: await compute(), id: ++this.made };
    this.entries.set(key, entry);
    return entry;
  }

  /** Forgets all that was not asked for since the last call. */
  sweep(): void {
    for (const key of this.entries.keys()) if (!this.used.has(key)) this.entries.delete(key);
    this.used = new Set();
  }
}

/** What rules are evaluated on. */
export interface Ground {
  /** Equal for two grounds only if they give the same answers. */
  identity: string;
  range: TimeRange;
  /** A time at which every group is evaluated. */
  origin: number;
  /** How many more queries a rule may take to find the evaluations that fail. */
  retries: number;
  /** The data, with the output of these rules on top. */
  sourceWith(runners: readonly Runner[]): Querier;
}

/** A rule's runner at the end of time, or why it was given up. */
export type Ran = Runner | string;

const MOST_SAMPLES = 30_000_000;
const FAULTS_OF_A_RULE: ErrorKind[] = ['execution', 'limit', 'parse', 'input', 'timeout'];

/** Evaluates rules, reusing from the run before whatever has not changed. */
export class Evaluator {
  private readonly answers = new Memo<Piece[] | string>();
  private readonly stages = new Memo<Ran[]>();
  private turn: Promise<unknown> = Promise.resolve();

  /** Runs take turns, so that one finds what the one before it worked out. */
  run(rules: readonly Rule[], inputs: Map<Rule, Rule[]>, ground: Ground, task: Task) {
    const ran = this.turn.then(() => this.runStages(rules, inputs, ground, task));
    this.turn = ran.catch(() => undefined);
    return ran;
  }

  private async runStages(
    rules: readonly Rule[],
    inputs: Map<Rule, Rule[]>,
    ground: Ground,
    task: Task,
  ) {
    const ran = new Map<Rule, Ran>();
    const versions = new Map<Rule, number>();
    const pacer = new Pacer(task.signal);
    let room = MOST_SAMPLES;
    for (const stage of planStages(rules, inputs)) {
      const subject = stage.rules[0].definition.name;
      task.onProgress?.({ done: ran.size, total: rules.length, subject });
      const read = new Set(stage.rules.flatMap((rule) => inputs.get(rule) ?? []));
      const earlier = rules.filter((rule) => read.has(rule) && ran.has(rule));
      const { identity, range, origin } = ground;
      const given = [identity, range, origin, earlier.map((rule) => versions.get(rule))];
      const runners = runnersOf(earlier.map((rule) => ran.get(rule)));
      const work = { ground, runners, pacer, room, task: { signal: task.signal } };
      const { id, value } = await this.runStage(stage, given, work);
      stage.rules.forEach((rule, i) => {
        ran.set(rule, value[i]);
        versions.set(rule, id);
      });
      for (const { samples } of runnersOf(value)) room -= samples;
      if (pacer.due()) await pacer.pause();
    }
    this.answers.sweep();
    this.stages.sweep();
    return ran;
  }

  private async runStage({ rules, isLoop }: Stage, given: unknown[], work: Work) {
    const key = [given, rules.map(({ definition }) => definition)];
    const remember = (run: () => Promise<Runner[] | string>) =>
      this.stages.get(key, async () => {
        const ran = await orReason(run);
        return typeof ran === 'string' ? rules.map(() => ran) : ran;
      });
    if (isLoop) return remember(() => runLoop(rules, work));

    const [rule] = rules;
    const { kind, query, interval, queryOffset } = rule.definition;
    if (kind === 'record') return remember(() => feed(rule, piecesOf(rule, work), work));
    // An alert's answer is kept too, so that another `for` needs no query.
    const { value } = await this.answers.get([given, query, interval, queryOffset], () =>
      orReason(async () => {
        const pieces: Piece[] = [];
        let points = 0;
        for await (const piece of piecesOf(rule, work)) {
          pieces.push(piece);
          for (const { times } of piece.series) checkRoom((points += times.length), work);
        }
        return pieces;
      }),
    );
    return remember(async () => (typeof value === 'string' ? value : feed(rule, value, work)));
  }
}

interface Work {
  ground: Ground;
  /** Those whose output the stage reads. */
  runners: Runner[];
  pacer: Pacer;
  /** How many samples may still be written. */
  room: number;
  task: Task;
}

export function runnersOf(ran: Iterable<Ran | undefined>): Runner[] {
  return [...ran].filter((one) => typeof one === 'object');
}

const runnerFor = ({ definition }: Rule): Runner =>
  definition.kind === 'alert' ? new Alerter(definition) : new Recorder(definition);

function piecesOf(rule: Rule, { ground, runners, task }: Work) {
  const steps = stepsOf(rule.definition, ground.range, ground.origin);
  return askInPieces(ground.sourceWith(runners), rule, steps, ground.retries, task);
}

async function feed(rule: Rule, pieces: AsyncIterable<Piece> | Piece[], work: Work) {
  const runner = runnerFor(rule);
  for await (const piece of pieces) {
    await runner.accept(piece, work.pacer);
    checkRoom(runner.samples, work);
  }
  return [runner];
}

/** One instant query after another, as Prometheus does it. At equal times, the file's order holds. */
async function runLoop(rules: readonly Rule[], work: Work): Promise<Runner[]> {
  const { ground, pacer, task } = work;
  const runners = rules.map(runnerFor);
  const source = ground.sourceWith([...work.runners, ...runners]);
  const due = rules.map(({ definition }) => stepsOf(definition, ground.range, ground.origin));
  for (;;) {
    const times = due.map(({ start, count }) => (count > 0 ? start : Infinity));
    const start = Math.min(...times);
    if (start === Infinity) return runners;
    const i = times.indexOf(start);
    const { step, count } = due[i];
    const piece = await ask(source, rules[i].definition.query, { start, step, count: 1 }, task);
    await runners[i].accept(piece, pacer);
    checkRoom(runners[i].samples, work);
    due[i] = { start: start + step, step, count: count - 1 };
    if (pacer.due()) await pacer.pause();
  }
}

function checkRoom(samples: number, { room }: Work): void {
  if (samples <= room) return;
  const message = `The rules would write over ${formatCount(MOST_SAMPLES)} samples. Aggregate further, or give the group a longer interval.`;
  throw new FerulaError('limit', message);
}

/** What is wrong with one rule becomes its reason. A server that is down, or a cancel, ends the run. */
async function orReason<T>(run: () => Promise<T>): Promise<T | string> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof FerulaError && FAULTS_OF_A_RULE.includes(error.kind)) return error.message;
    throw error;
  }
}
