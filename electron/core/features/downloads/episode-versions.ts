import type { FetchedVersion, VersionListing } from '#shared/contract/downloads.ts';
import { AppError } from '#shared/errors.ts';
import type { Database } from '../../platform/db/database.ts';
import type { Uses } from '../../platform/services.ts';
import { chosenKey, fetchedVersion, saveChosenKey } from '../../store/downloads/versions.ts';
import { episodeRow, itemOf, type EpisodeRow } from '../../store/episodes.ts';
import { channelOf, showRow } from '../../store/shows.ts';
import { downloadOrder, versionsOf, type Version } from './versions.ts';

type Needs = Uses<'db' | 'config' | 'events'>;

function allVersions(db: Database, episode: EpisodeRow): Version[] {
  const { podcast, language } = itemOf(db, episode);
  const alternates = podcast.alternateEnclosures ?? [];
  const needsLanguage = language === null && alternates.length > 0;
  const spoken = needsLanguage ? channelOf(db, showRow(db, episode.show_id)).language : language;
  return versionsOf(episode, alternates, spoken);
}

/** What to fetch or stream for an episode, by the user's choice or else the settings, best first. */
export function wantedVersions({ db, config }: Needs, episode: EpisodeRow): Version[] {
  return downloadOrder(allVersions(db, episode), config.values, {
    chosen: chosenKey(db, episode.id),
    seconds: episode.duration_seconds,
  });
}

export function listVersions({ db, config }: Needs, episodeId: string): VersionListing {
  const episode = episodeRow(db, episodeId);
  const versions = allVersions(db, episode);
  const chosen = chosenKey(db, episodeId);
  const [preferred] = downloadOrder(versions, config.values, {
    chosen: null,
    seconds: episode.duration_seconds,
  });
  return {
    versions: versions.map(summaryOf),
    chosen: versions.some(({ key }) => key === chosen) ? chosen : null,
    preferred: preferred?.key ?? null,
    fetched: fetchedVersion(db, episodeId),
  };
}

/** Without the URLs, which may hold tokens. */
export function summaryOf(version: Version): FetchedVersion['version'] {
  const { key, isMain, title, format, length, bitrate, height, language, content } = version;
  return { key, isMain, title, format, length, bitrate, height, language, content };
}

/** Returns whether another version now comes first. */
export function chooseVersion(services: Needs, episodeId: string, key: string | null): boolean {
  const { db, events } = services;
  const episode = episodeRow(db, episodeId);
  if (key !== null && !allVersions(db, episode).some((version) => version.key === key))
    throw new AppError('not-found', 'The feed does not offer that version any more.');
  const [before] = wantedVersions(services, episode);
  saveChosenKey(db, episodeId, key);
  events.changed('downloads.changed');
  return wantedVersions(services, episode)[0]?.key !== before?.key;
}
