import { rm } from 'node:fs/promises';
import type { FetchedVersion } from '#shared/contract/downloads.ts';
import { AppError } from '#shared/errors.ts';
import { cancelled } from '../../platform/failure.ts';
import { HttpError } from '../../platform/net/errors.ts';
import type { Services } from '../../platform/services.ts';
import * as queue from '../../store/downloads/queue.ts';
import type { EpisodeRow } from '../../store/episodes.ts';
import type { ShowRow } from '../../store/shows.ts';
import { showCredentials } from '../feeds/login.ts';
import { pacer } from './bandwidth.ts';
import { summaryOf, wantedVersions } from './episode-versions.ts';
import { checkIntegrity } from './integrity/check.ts';
import { receivedBytes } from './partial-files.ts';
import { isRetryable } from './retry.ts';
import { cutOff, transfer } from './transfer.ts';
import type { Version } from './versions.ts';

export interface Attempt {
  services: Services;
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

/** A full disk, say, is no reason to try another address. */
const FAULTS_OF_A_SOURCE = [
  'network',
  'http',
  'not-audio',
  'too-large',
  'integrity',
  'invalid-input',
];
const MAX_MIRRORS = 10;

/** Fills the partial file from the first source that gives the whole, sound episode. */
export async function receive(attempt: Attempt): Promise<Received> {
  const { services, download, episode, signal } = attempt;
  const failures: AppError[] = [];
  for (const source of sourcesInTurn(attempt)) {
    const before = heldFrom(attempt, source).bytes;
    try {
      return await receiveFrom(attempt, source);
    } catch (error) {
      if (signal.aborted || !(error instanceof AppError)) throw error;
      if (!FAULTS_OF_A_SOURCE.includes(error.code)) throw error;
      const { bytes, validator } = heldFrom(attempt, source);
      // Another source would have to start from nothing.
      if (isRetryable(error) && validator !== null && bytes > before && download.attempts < 2)
        throw error;
      if (error.code === 'integrity') services.log(`${episode.id}: ${error.message}`);
      failures.push(error);
    }
  }
  throw summarise(failures);
}

/** From the one that the partial file came from. Retries never go back, so that they come to an end. */
function sourcesInTurn({ services, download, episode }: Attempt): Source[] {
  const all = wantedVersions(services, episode).flatMap((version) =>
    version.urls.map((url, at) => ({
      id: `${version.key} ${at} ${url.replace(/[?#].*/, '')}`,
      url,
      version,
    })),
  );
  const sources = all.filter(({ url }, at) => at < MAX_MIRRORS || url === episode.enclosure_url);
  const held = sources.findIndex(({ id }) => id === download.source);
  if (held === -1 || receivedBytes(services, episode.id) === 0) return sources;
  return [...sources.slice(held), ...(download.attempts === 0 ? sources.slice(0, held) : [])];
}

function heldFrom(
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
  const held = heldFrom(attempt, source);
  const { certain } = await transfer(http, {
    request: { url, credentials: await showCredentials(services, show), signal },
    file,
    held,
    onRestart: (fresh, served) =>
      queue.update(db, download, { ...fresh, source: source.id, served: JSON.stringify(served) }),
    pace: pacer(services, signal),
  }).catch(rewordNotFound);
  const { host } = new URL(url);
  const size = receivedBytes(services, episode.id);
  const check = await checkIntegrity(services, file, version.integrity, signal);
  const inDoubt = !certain && size !== version.length && check?.status !== 'verified';
  const extension = await workers.run('mediaExtension', { file }).catch(async (error: unknown) => {
    if (!(error instanceof AppError) || error.code !== 'not-audio') throw error;
    if (inDoubt && (await workers.run('looksCutOff', { file, extension: null }))) throw cutOff(url);
    await rm(file);
    throw new AppError('not-audio', `What ${host} sent is no episode. ${error.message}`);
  });
  if (inDoubt) {
    // A cut between two frames leaves no trace, so less than the feed promised must come twice.
    const unconfirmed = size < (version.length ?? 0) && (held.bytes === 0 || size < held.bytes);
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

/** The user never typed this address, and so cannot check it. */
function rewordNotFound(error: unknown): never {
  if (error instanceof HttpError && error.status === 404) {
    const advice = 'The publisher has moved or removed the file. Refresh the show, and try again.';
    error.message = error.message.replace(/(?<=Not Found\. ).*/, advice);
  }
  throw error;
}

/** One error that names every cause. It leads to a retry unless a whole wrong file came. */
function summarise(failures: readonly AppError[]): AppError {
  const leading =
    failures.find(({ code }) => code === 'integrity') ??
    failures.find(({ code }) => code === 'not-audio') ??
    failures.find(isRetryable) ??
    failures.at(-1);
  if (!leading)
    return new AppError(
      'not-found',
      'Its file is gone, and it has no address. Add the file again.',
    );
  if (failures.length > 1) {
    const causes = new Set([leading, ...failures].map(({ message }) => message));
    leading.message = `All ${failures.length} sources failed. ${[...causes].join(' ')}`;
  }
  return leading;
}
