import { rm } from 'node:fs/promises';
import type { FetchedVersion } from '#shared/contract/downloads.ts';
import { AppError } from '#shared/errors.ts';
import { cancelled } from '../../platform/failure.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { Uses } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import { episodeRow, type EpisodeRow } from '../../store/episodes.ts';
import type { ShowRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { looksExpired, withFreshUrls } from '../library/refresh/expired-urls.ts';
import { createThrottle } from './bandwidth.ts';
import { summaryOf, wantedVersions } from './episode-versions.ts';
import { checkIntegrity } from './integrity/check.ts';
import { receivedBytes } from './partial-files.ts';
import { isRetryable } from './retry.ts';
import { cutOff, transfer } from './transfer.ts';
import type { Version } from './versions.ts';

type Needs = Uses<
  'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art' | 'log'
>;

export interface Attempt {
  services: Needs;
  download: queue.DownloadRow;
  episode: EpisodeRow;
  show: ShowRow;
  partial: string;
  signal: AbortSignal;
}

export interface Received {
  extension: string;
  fetched: FetchedVersion;
}

interface Source {
  /** Leaves out the query, so that a renewed token does not cost a partial file. */
  id: string;
  url: string;
  version: Version;
}

/** A full disk, say, is no reason to try another URL. */
const SOURCE_ERROR_CODES = [
  'network',
  'http',
  'not-audio',
  'too-large',
  'integrity',
  'invalid-input',
];
const MAX_MIRRORS = 10;

/** Fills the partial file from the first source that gives the complete, undamaged episode. */
export function receive(attempt: Attempt): Promise<Received> {
  const { services, episode, show, signal } = attempt;
  const current = (): Attempt => ({ ...attempt, episode: episodeRow(services.db, episode.id) });
  const urls = (): string[] =>
    wantedVersions(services, current().episode).flatMap((version) => version.urls);
  let failures: AppError[] = [];
  const isExpired = (error: unknown): boolean =>
    failures.some((each) => each === error) && failures.some(looksExpired);
  return withFreshUrls(services, { showId: show.id, urls, signal, isExpired }, () =>
    receiveFromAny(current(), (failures = [])),
  );
}

/** Adds each source's error to `failures`. */
async function receiveFromAny(attempt: Attempt, failures: AppError[]): Promise<Received> {
  const { services, download, episode, signal } = attempt;
  for (const source of sourcesInTurn(attempt)) {
    const before = savedFrom(attempt, source).bytes;
    try {
      return await receiveFrom(attempt, source);
    } catch (error) {
      if (signal.aborted || !(error instanceof AppError)) throw error;
      if (!SOURCE_ERROR_CODES.includes(error.code)) throw error;
      const { bytes, validator } = savedFrom(attempt, source);
      // Another source would have to start from nothing.
      if (isRetryable(error) && validator !== null && bytes > before && download.attempts < 2)
        throw error;
      if (error.code === 'integrity') services.log(`${episode.id}: ${error.message}`);
      failures.push(error);
    }
  }
  throw summarise(failures);
}

/** Starts with the partial file's source. A retry skips earlier sources, so that retries end. */
function sourcesInTurn({ services, download, episode }: Attempt): Source[] {
  const all = wantedVersions(services, episode).flatMap((version) =>
    version.urls.map((url, at) => ({
      id: `${version.key} ${at} ${url.replace(/[?#].*/, '')}`,
      url,
      version,
    })),
  );
  const sources = all.filter(({ url }, at) => at < MAX_MIRRORS || url === episode.enclosure_url);
  const current = sources.findIndex(({ id }) => id === download.source);
  if (current === -1 || receivedBytes(services, episode.id) === 0) return sources;
  return [...sources.slice(current), ...(download.attempts === 0 ? sources.slice(0, current) : [])];
}

function savedFrom(
  { services, download }: Attempt,
  source: Source,
): queue.DownloadRow & { bytes: number } {
  const now = queue.find(services.db, download.episode_id);
  if (now?.row !== download.row) throw cancelled();
  return { ...now, bytes: now.source === source.id ? receivedBytes(services, now.episode_id) : 0 };
}

async function receiveFrom(attempt: Attempt, source: Source): Promise<Received> {
  const { services, download, episode, show, partial: file, signal } = attempt;
  const { db, http, workers } = services;
  const { url, version } = source;
  const saved = savedFrom(attempt, source);
  const { certain } = await transfer(http, {
    request: { url, credentials: await showCredentials(services, show), signal },
    file,
    saved,
    onRestart: (fresh, served) =>
      queue.update(db, download, { ...fresh, source: source.id, served: JSON.stringify(served) }),
    throttle: createThrottle(services, signal),
  }).catch(rewordNotFound);
  const { host } = new URL(url);
  const size = receivedBytes(services, episode.id);
  const check = await checkIntegrity(services, file, version.integrity, signal);
  const inDoubt = !certain && size !== version.length && check?.status !== 'verified';
  const extension = await workers.run('mediaExtension', { file }).catch(async (error: unknown) => {
    if (!(error instanceof AppError) || error.code !== 'not-audio') throw error;
    if (inDoubt && (await workers.run('looksCutOff', { file, extension: null }))) throw cutOff(url);
    await rm(file);
    throw new AppError('not-audio', `What ${host} sent is not an episode. ${error.message}`);
  });
  if (inDoubt) {
    // A cut between two frames leaves no trace. So a file shorter than the feed says must arrive twice.
    const unconfirmed = size < (version.length ?? 0) && (saved.bytes === 0 || size < saved.bytes);
    if (unconfirmed || (await workers.run('looksCutOff', { file, extension }))) throw cutOff(url);
  }
  if (check?.status === 'failed') {
    await rm(file);
    const problem = `The file from ${host} failed its integrity check, and was not kept.`;
    throw new AppError('integrity', `${problem} ${check.reason}`);
  }
  // From here on, another attempt needs no network.
  queue.update(db, download, { total_bytes: size });
  return { extension, fetched: { version: summaryOf(version), check } };
}

/** The user never typed this URL, and so cannot check it. */
function rewordNotFound(error: unknown): never {
  if (error instanceof HttpError && error.status === 404) {
    const advice = 'The publisher has moved or removed the file.';
    error.message = error.message.replace(/(?<=Not Found\. ).*/, advice);
  }
  throw error;
}

/** One error that names every cause. The download is retried unless a complete but wrong file arrived. */
function summarise(failures: readonly AppError[]): AppError {
  const leading =
    failures.find(({ code }) => code === 'integrity') ??
    failures.find(({ code }) => code === 'not-audio') ??
    failures.find(isRetryable) ??
    failures.at(-1);
  if (!leading)
    return new AppError('not-found', 'Its file is gone, and it has no URL. Add the file again.');
  if (failures.length > 1) {
    const causes = new Set([leading, ...failures].map(({ message }) => message));
    leading.message = `All ${failures.length} sources failed. ${[...causes].join(' ')}`;
  }
  return leading;
}
