import { messageOf } from '../model/errors';
import type { TargetStatus } from '../model/scrape';
import { Pacer, sleep } from '../model/task';
import { formatDuration } from '../model/time';
import { checksum } from '../persist/checksum';
import type { Format } from './exposition';
import { PROTOCOLS } from './job';
import { TargetSeries, type Scraped } from './target-series';
import type { Target } from './targets';

export interface Clock {
  now(): number;
  /** Resolves after that long, or as soon as the signal is aborted. */
  sleep(ms: number, signal: AbortSignal): Promise<void>;
}

export const SYSTEM_CLOCK: Clock = { now: () => Date.now(), sleep };

export interface ScraperParts {
  clock: Clock;
  /** Its errors are shown, so they name the cause and no secret. */
  fetch(
    target: Target,
    init: { headers: Record<string, string>; signal: AbortSignal },
  ): Promise<Response>;
  /** Stores in the order called. */
  write(scraped: Scraped): Promise<void>;
}

/** Whatever `body_size_limit` says. */
const LARGEST_BODY = 128 * 2 ** 20;
/** A scrape this late is dated as scheduled, which keeps the times regular and small to store. */
const TOLERANCE = 2;

/** A target goes on being scraped while the store is busy, until this many of its scrapes wait. */
const MOST_UNSTORED = 6;

interface Running {
  target: Target;
  last?: TargetStatus['last'];
  /** Unset while it is paused. */
  stop?: AbortController;
}

/** Scrapes each target on a schedule of its own, so that a slow one delays no other. */
export class Scraper {
  private running = new Map<string, Running>();
  private closed = false;

  constructor(private readonly parts: ScraperParts) {}

  /** Starts the targets that are new, and ends the series of those that are gone or paused. */
  update(targets: readonly Target[], paused: readonly string[] = []): void {
    const before = this.running;
    this.running = new Map(
      targets.map((target) => [
        target.shown.id,
        Object.assign(before.get(target.shown.id) ?? {}, { target }),
      ]),
    );
    for (const [id, entry] of before) {
      if (this.running.has(id) && !paused.includes(id)) continue;
      entry.stop?.abort();
      entry.stop = undefined;
    }
    for (const [id, entry] of this.running) {
      if (entry.stop || paused.includes(id)) continue;
      entry.stop = new AbortController();
      void this.loop(entry, entry.stop.signal);
    }
  }

  /** Stops without staleness markers, as Prometheus does when it shuts down. */
  close(): void {
    this.closed = true;
    this.update([]);
  }

  statuses(): TargetStatus[] {
    return Array.from(this.running.values(), ({ target, last, stop }) => ({
      ...target.shown,
      paused: !stop,
      last,
    }));
  }

  private async loop(entry: Running, signal: AbortSignal): Promise<void> {
    const { clock, write } = this.parts;
    const { id, interval } = entry.target.shown;
    const series = new TargetSeries(entry.target);
    const offset = checksum(new TextEncoder().encode(id)) % interval;
    const unstored: Promise<unknown>[] = [];
    // The first scrape is at once, so that there is something to see. The rest keep to the offset.
    for (let due = clock.now(); !signal.aborted;) {
      const began = clock.now();
      const time = began - due <= TOLERANCE ? due : began;
      const answer = this.ask(entry.target, signal);
      const { scraped, error, ...report } = await series.scrape(
        time,
        answer,
        () => clock.now() - began,
        new Pacer(),
        signal,
      );
      if (signal.aborted) break;
      const tell = (error?: string) => (entry.last = { time, ...report, error });
      unstored.push(
        write(scraped).then(
          () => tell(error ? messageOf(error) : undefined),
          (failure) => tell(`It could not be stored. ${messageOf(failure)}`),
        ),
      );
      if (unstored.length > MOST_UNSTORED) await unstored.shift();
      // A scrape that timed out ends just after the next is due, which must not be passed over.
      const earliest = Math.max(time + interval / 2, clock.now() - interval / 2);
      due = Math.ceil((earliest - offset) / interval) * interval + offset;
      while (clock.now() < due && !signal.aborted) await clock.sleep(due - clock.now(), signal);
    }
    if (!this.closed) await write(series.end(clock.now())).catch(() => undefined);
  }

  private async ask(
    target: Target,
    stopped: AbortSignal,
  ): Promise<{ body: string; format: Format }> {
    const { job, shown, fault } = target;
    if (fault) throw new Error(fault);
    const request = new AbortController();
    let isLate = false;
    const end = () => request.abort();
    stopped.addEventListener('abort', end);
    void this.parts.clock.sleep(shown.timeout, request.signal).then(() => {
      isLate = true;
      end();
    });
    const ranked = [...job.protocols.map((name) => PROTOCOLS[name]), '*/*'];
    const headers = { Accept: ranked.map((type, rank) => `${type};q=0.${6 - rank}`).join() };
    try {
      const response = await this.parts.fetch(target, { headers, signal: request.signal });
      if (response.status !== 200)
        throw new Error(`It answered with HTTP status ${response.status}.`);
      const body = await readBody(
        response,
        Math.min(job.limits.body_size_limit || Infinity, LARGEST_BODY),
      );
      const format =
        formatOf(response.headers.get('Content-Type')) ??
        formatOf(job.fallback && PROTOCOLS[job.fallback]);
      if (format || body === '') return { body, format: format ?? 'text' };
      throw new Error(
        'Its Content-Type is not text/plain or OpenMetrics. Send one of those, or set fallback_scrape_protocol.',
      );
    } catch (error) {
      throw isLate
        ? new Error(`It gave no whole answer within ${formatDuration(shown.timeout)}.`)
        : error;
    } finally {
      stopped.removeEventListener('abort', end);
      end();
    }
  }
}

function formatOf(contentType: string | null | undefined): Format | undefined {
  const type = contentType?.split(';')[0].trim().toLowerCase();
  if (type === 'application/openmetrics-text') return 'openmetrics';
  return type === 'text/plain' ? 'text' : undefined;
}

async function readBody(response: Response, limit: number): Promise<string> {
  const decoder = new TextDecoder();
  const reader = response.body?.getReader();
  let [text, size] = ['', 0];
  const brokeOff = (error: unknown) =>
    Promise.reject(new Error(`Its answer broke off before its end (${messageOf(error)}).`));
  for (let piece; (piece = (await reader?.read().catch(brokeOff))?.value);) {
    if ((size += piece.length) >= limit) {
      throw new Error(
        `Its answer reaches the ${limit === LARGEST_BODY ? 'limit of 128 MiB' : 'body_size_limit'}.`,
      );
    }
    text += decoder.decode(piece, { stream: true });
  }
  return text + decoder.decode();
}
