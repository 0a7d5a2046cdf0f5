import type { ValidInputOf } from '#shared/contract/index.ts';
import type { Transcript, TranscriptLine } from '#shared/contract/listening.ts';
import { AppError } from '#shared/errors.ts';
import { isHttpUrl } from '#shared/http-url.ts';
import type { Uses } from '../../platform/services.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { episodeRow, itemOf } from '../../store/episodes.ts';
import { storedTranscript, storeTranscript } from '../../store/listening/transcripts.ts';
import { channelOf, showRow, type ShowRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { withFreshUrls } from '../library/refresh/expired-urls.ts';

const MAX_BYTES = 20_000_000;
const TIMEOUT_MS = 30_000;
/** The better a format keeps times and speakers, the earlier it comes. */
const FORMATS = [/vtt/, /json/, /srt|subrip/, /html/, /^/];

const rankOf = (type = ''): number => FORMATS.findIndex((format) => format.test(type));

/** Fetches transcripts and keeps one for each episode, for reading offline and for search. */
export class Transcripts {
  readonly #services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http'>;
  readonly #closing = new AbortController();

  constructor(services: Uses<'db' | 'secrets' | 'events' | 'workers' | 'http'>) {
    this.#services = services;
  }

  async get(request: ValidInputOf<'transcripts.get'>): Promise<Transcript> {
    const { db, events } = this.#services;
    const episode = episodeRow(db, request.episodeId);
    const show = showRow(db, episode.show_id);
    const showLanguage = channelOf(db, show).language?.toLowerCase() ?? '';
    const listFiles = (): { url: string; language: string }[] =>
      (itemOf(db, episodeRow(db, episode.id)).podcast.transcripts ?? [])
        .sort((a, b) => rankOf(a.type) - rankOf(b.type))
        .flatMap(({ url, language }) =>
          isHttpUrl(url) ? { url, language: language?.toLowerCase() ?? showLanguage } : [],
        );
    const files = listFiles();
    const languages = [...new Set(files.map((file) => file.language))];
    const stored = storedTranscript(db, episode.row);
    const language =
      [request.language, stored?.language, showLanguage].find(
        (each) => each !== undefined && languages.includes(each),
      ) ??
      languages.find((each) => each.slice(0, 2) === showLanguage.slice(0, 2)) ??
      languages[0] ??
      '';
    const listUrls = (): string[] =>
      listFiles()
        .filter((file) => file.language === language)
        .map(({ url }) => url);
    const urls = listUrls();
    // Identifies what the feed offers. Queries are left out: their tokens often change at every refresh.
    const offer = sha256([language, ...urls.map((url) => url.split('?')[0])].join(' '), 32);
    const saved = stored && { language: stored.language, languages, lines: stored.lines };
    if (saved && !request.again && (stored.offer === offer || urls.length === 0)) return saved;
    try {
      const lines = await withFreshUrls(
        this.#services,
        { showId: show.id, urls: listUrls, signal: this.#closing.signal },
        (current) => this.#fetch(show, current),
      );
      storeTranscript(db, episode.row, { language, offer, lines });
      events.changed('transcripts.changed');
      return { language, languages, lines };
    } catch (error) {
      if (saved && !request.again && request.language === undefined) return saved;
      throw error;
    }
  }

  close(): void {
    this.#closing.abort();
  }

  async #fetch(show: ShowRow, urls: string[]): Promise<TranscriptLine[]> {
    const { http, workers } = this.#services;
    const failures: unknown[] = [];
    for (const url of urls.slice(0, FORMATS.length)) {
      const deadline = AbortSignal.timeout(TIMEOUT_MS);
      const signal = AbortSignal.any([this.#closing.signal, deadline]);
      try {
        const credentials = await showCredentials(this.#services, show);
        const reply = await http.fetch({ url, maxBytes: MAX_BYTES, credentials, signal });
        const document = { bytes: reply.body, type: reply.header('content-type') };
        return await workers.run('readTranscript', document, signal);
      } catch (error) {
        failures.push(
          deadline.aborted ? new AppError('network', 'The server took too long to answer.') : error,
        );
      }
    }
    throw failures.length > 0
      ? failures[0]
      : new AppError('not-found', 'This episode has no transcript.');
  }
}
