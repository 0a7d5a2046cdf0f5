import { pingSchema, type ListeningState } from '#shared/contract/extras/podping.ts';
import type { Events } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { describeIssues } from '#shared/validation.ts';
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { duePings, queuePings } from './outbox.ts';
import { chosenSource, NOT_LISTENING, type SourceChoice } from './source.ts';

type Needs = Uses<
  'home' | 'host' | 'db' | 'config' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http' | 'log'
>;
const POLL_MS = 1000;
/** How long a command waits at exit to send the ping for a feed that it published. */
const LAST_PINGS_MS = 15_000;
const PAUSE_AFTER_ERROR_MS = 60_000;
const WAITING = 'A ping is waiting in the Podping outbox.';

/** Starts listening and sending as the settings require. Their code is loaded only then. */
export class Podping {
  listening = NOT_LISTENING;
  readonly #services: Needs;
  readonly #closing = new AbortController();
  readonly #unsubscribe: () => void;
  #isResident = false;
  #listener: { choice: string; stop: AbortController } | undefined;
  #listened = Promise.resolve();
  #sending: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #pausedUntil = 0;
  #lastProblem: string | null = null;

  constructor(services: Needs) {
    this.#services = services;
    this.#unsubscribe = services.events.subscribe((event) => {
      if (event.name === 'publish.feedUploaded') this.#announce(event.payload);
      if (event.name === 'settings.changed' && this.#isResident) this.#followSettings();
    });
  }

  /** For a Podferry that stays open. */
  start(): void {
    this.#isResident = true;
    this.#followSettings();
  }

  /** Sends what falls due, and what other processes queue. */
  keepSending(): void {
    this.#timer ??= setInterval(() => {
      if (Date.now() >= this.#pausedUntil) this.#send();
    }, POLL_MS);
  }

  async close(): Promise<void> {
    const graceMs = this.#timer ? 0 : LAST_PINGS_MS;
    this.#unsubscribe();
    clearInterval(this.#timer);
    this.#listener?.stop.abort();
    const limit = setTimeout(() => this.#closing.abort(), graceMs);
    await Promise.all([this.#listened, this.#sending]);
    clearTimeout(limit);
  }

  #followSettings(): void {
    const { config } = this.#services;
    if (config.problem !== null) return;
    const { values } = config;
    if (values.podping_send_via !== 'off') this.keepSending();
    const source = values.podping_listen ? chosenSource(values) : null;
    const choice = JSON.stringify(source);
    if (choice === this.#listener?.choice) return;
    this.#listener?.stop.abort();
    const stop = new AbortController();
    this.#listener = { choice, stop };
    this.#listened = this.#listened.then(() => this.#listen(source, stop.signal));
  }

  async #listen(source: SourceChoice | null, signal: AbortSignal): Promise<void> {
    if (!source || signal.aborted) return;
    const onState = (state: ListeningState): void => {
      this.listening = state;
      this.#services.events.changed('podping.changed');
    };
    try {
      await (await import('./listen.ts')).listen(this.#services, { ...source, signal, onState });
    } catch (error) {
      this.#services.log('Listening to Podping failed', error);
    }
    onState(NOT_LISTENING);
  }

  /** Never throws: the feed is published even if its ping fails. */
  #announce({ feedUrl, medium }: Events['publish.feedUploaded']): void {
    const { config, db } = this.#services;
    try {
      if (config.values.podping_send_via === 'off') return;
      const ping = pingSchema.safeParse({
        url: feedUrl,
        medium: pingSchema.shape.medium.safeParse(medium).data,
      });
      if (!ping.success) throw new AppError('invalid-input', describeIssues(ping.error));
      queuePings(db, [ping.data]);
      this.#lastProblem = null;
      this.#send();
    } catch (error) {
      this.#reportDelay(`No ping was queued. ${toFailure(error).message}`);
    }
  }

  #send(): void {
    this.#sending ??= this.#drain().finally(() => (this.#sending = undefined));
  }

  async #drain(): Promise<void> {
    const { config, db, log } = this.#services;
    const { signal } = this.#closing;
    try {
      if (config.values.podping_send_via === 'off' || duePings(db, 1).length === 0) return;
      const { drainOutbox } = await import('./drain.ts');
      const { errors } = await drainOutbox(this.#services, { signal, progress: () => undefined });
      const [problem = null] = errors;
      // The same failure is reported only once.
      if (problem !== null && problem !== this.#lastProblem)
        this.#reportDelay(`${WAITING} ${problem}`);
      this.#lastProblem = problem;
    } catch (error) {
      this.#pausedUntil = Date.now() + PAUSE_AFTER_ERROR_MS;
      if (!signal.aborted) log('Sending pings failed', error);
      const reason = signal.aborted ? 'It took too long.' : toFailure(error).message;
      if (!signal.aborted || !this.#timer) this.#reportDelay(`${WAITING} ${reason}`);
    }
  }

  #reportDelay(message: string): void {
    this.#services.events.emit('podping.delayed', { message });
  }
}
