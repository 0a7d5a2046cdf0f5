import { setTimeout as sleep } from 'node:timers/promises';
import { AppError, messageOf } from '#shared/errors.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { Uses } from '../../platform/services.ts';
import {
  missingTranscripts,
  noteTranscriptFailure,
  type MissingTranscript,
} from '../../store/listening/transcripts.ts';
import type { Transcripts } from './transcripts.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const HOST_GAP_MS = 1000;
const HOST_REST_MS = 10 * MINUTE_MS;
const MAX_RETRY_MS = 7 * 24 * HOUR_MS;

const isUnreachable = (error: unknown): boolean =>
  error instanceof AppError && error.code === 'network';

const isOverloaded = (error: unknown): error is HttpError =>
  error instanceof HttpError && (error.status === 429 || error.status >= 500);

function hostOf(url: string | null): string | null {
  try {
    return new URL(url ?? '').host;
  } catch {
    return null;
  }
}

/** Fetches the transcripts of downloaded episodes, so that search finds them: one at a time, and gently. */
export class TranscriptIndex {
  readonly #services: Uses<'db' | 'log'>;
  readonly #transcripts: Pick<Transcripts, 'get'>;
  readonly #closing = new AbortController();
  /** When each host that is in trouble may be asked again. */
  readonly #restsUntil = new Map<string, number>();
  #running = Promise.resolve();
  #isWaiting = false;

  constructor(services: Uses<'db' | 'log'>, transcripts: Pick<Transcripts, 'get'>) {
    this.#services = services;
    this.#transcripts = transcripts;
  }

  /** A run that is under way gives way to this one, so a new download does not wait for old ones. */
  catchUp(): Promise<void> {
    if (this.#isWaiting) return this.#running;
    this.#isWaiting = true;
    return (this.#running = this.#running
      .then(() => {
        this.#isWaiting = false;
        return this.#run();
      })
      .catch((error: unknown) => {
        if (!this.#closing.signal.aborted) this.#services.log('Fetching transcripts failed', error);
      }));
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#closing;
    signal.throwIfAborted();
    const byHost = new Map<string, MissingTranscript[]>();
    for (const missing of missingTranscripts(this.#services.db, new Date())) {
      const host = hostOf(missing.url);
      if (host === null || (this.#restsUntil.get(host) ?? 0) > Date.now()) continue;
      const waiting = byHost.get(host) ?? [];
      waiting.push(missing);
      byHost.set(host, waiting);
    }
    while (byHost.size > 0) {
      for (const [host, waiting] of byHost) {
        const next = waiting.shift();
        const canGoOn = next && (await this.#fetch(host, next));
        if (!canGoOn || waiting.length === 0) byHost.delete(host);
      }
      await sleep(HOST_GAP_MS, undefined, { signal });
      if (this.#isWaiting) return;
    }
  }

  /** Returns whether the host may be asked for another. */
  async #fetch(host: string, { episodeId, row, failures }: MissingTranscript): Promise<boolean> {
    try {
      await this.#transcripts.get({ episodeId, again: false });
      return true;
    } catch (error) {
      this.#closing.signal.throwIfAborted();
      const { db, log } = this.#services;
      log(`Could not fetch the transcript of ${episodeId}: ${messageOf(error)}`);
      // Being offline says nothing about the transcript, so it only goes to the back of the line.
      const wait = isUnreachable(error) ? 0 : Math.min(HOUR_MS * 4 ** failures, MAX_RETRY_MS);
      noteTranscriptFailure(db, row, new Date(Date.now() + wait));
      if (!isUnreachable(error) && !isOverloaded(error)) return true;
      const asked = isOverloaded(error) ? (error.retryAfterMs ?? 0) : 0;
      this.#restsUntil.set(host, Date.now() + Math.max(asked, HOST_REST_MS));
      return false;
    }
  }
}
