import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { extensionOf } from '#shared/audio-formats.ts';
import {
  createNamer,
  libraryPathCandidates,
  type PathCandidates,
} from '#shared/naming/device-path.ts';
import type { EpisodeFacts } from '#shared/naming/facts.ts';
import { collisionSuffix } from '#shared/naming/safe-name.ts';
import type { DeviceProfile } from '#shared/profile.ts';
import { EPISODE_PINNED, SHOW_PINNED } from '../devices/pins.ts';
import { FACTS_COLUMNS, FACTS_TABLES, factsOf, type FactsRow } from '../library/facts.ts';
import { absolutePath, measureFile, type FileState } from '../library/files.ts';
import type { Services } from '../services.ts';
import { isMovingPath, placesOf, type ManifestEntry } from './manifest.ts';
import type { Source, WantedFile } from './model.ts';

interface CandidateRow extends FactsRow, FileState {
  show_url: string | null;
  subscribed: number;
  pinned: number;
  show_pinned: number;
}

export interface Selection {
  wanted: WantedFile[];
  unwanted: Map<string, string>;
  /** Library files that were changed outside Podferry, by episode. */
  changedSources: Map<string, Source>;
  missingSources: number;
}

const SELECT_CANDIDATES = `
  SELECT ${FACTS_COLUMNS}, s.url AS show_url, s.subscribed,
    f.size, f.modified_ms AS modifiedMs, f.hash, f.marks,
    e.id IN (${EPISODE_PINNED}) AS pinned, e.id IN (${SHOW_PINNED}) AS show_pinned
  FROM ${FACTS_TABLES}
  WHERE e.id IN (
    SELECT episode_id FROM files UNION ${EPISODE_PINNED} UNION ${SHOW_PINNED}
    UNION SELECT value FROM json_each(@onDevice)
  )
  ORDER BY e.published_at, e.position, e.row`;

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** Decides what belongs on a device. `entries` are this library's, from the device's manifest. */
export async function selectEpisodes(
  services: Services,
  device: { id: string; profile: DeviceProfile | null; entries: readonly ManifestEntry[] },
  signal?: AbortSignal,
): Promise<Selection> {
  const onDevice = new Map(device.entries.map((entry) => [entry.episodeId, entry]));
  const rows = services.db.all<CandidateRow>(SELECT_CANDIDATES, {
    device: device.id,
    onDevice: JSON.stringify([...onDevice.keys()]),
  });
  const namer = device.profile && createNamer(device.profile);
  const downloadFolder = services.config.downloadFolder;
  const selection: Selection = {
    wanted: [],
    unwanted: new Map(),
    changedSources: new Map(),
    missingSources: 0,
  };

  async function want(row: CandidateRow): Promise<WantedFile> {
    const file = row.path === null ? null : absolutePath(downloadFolder, row.path);
    const source = file === null ? null : await currentSource(services, file, row, signal);
    if (source && source.modifiedMs !== row.modifiedMs)
      selection.changedSources.set(row.id, source);
    if (file !== null && !source) selection.missingSources += 1;
    const entry = onDevice.get(row.id);
    const facts = factsOf(row);
    if (entry && !source) facts.extension = extensionOf(realName(entry)) || facts.extension;
    const lack = file === null ? 'not downloaded yet' : 'missing from the downloads folder';
    return {
      episodeId: row.id,
      origin: digest([row.show_url, row.guid ?? row.enclosure_url ?? row.hash]),
      details: digest(facts),
      candidates: namer ? namer(facts) : libraryName(file, facts),
      source,
      reason: source ? reasonToAdd(row) : lack,
    };
  }

  for (const row of rows) {
    const reason = reasonToRemove(row);
    if (reason !== null) selection.unwanted.set(row.id, reason);
  }
  selection.wanted = await Promise.all(
    rows.filter(({ id }) => !selection.unwanted.has(id)).map(want),
  );
  for (const { id } of rows) onDevice.delete(id);
  selection.wanted.push(...Array.from(onDevice.values(), forgottenEpisode));
  return selection;
}

/** Only something that the user did is a reason. A file that has gone missing is none. */
function reasonToRemove(row: CandidateRow): string | null {
  if (!row.subscribed) return 'unsubscribed';
  if (row.pinned || row.show_pinned) return null;
  if (row.played_at !== null) return `played on ${shortDate(row.played_at)}`;
  if (row.deleted_at !== null) return 'download deleted';
  return row.show_url === null ? 'no longer pinned' : null;
}

function reasonToAdd(row: CandidateRow): string {
  if (row.pinned) return 'pinned';
  return row.show_pinned ? 'its show is pinned' : 'new, unplayed';
}

let dayAndMonth: Intl.DateTimeFormat | undefined;

function shortDate(time: string): string {
  dayAndMonth ??= new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
  return dayAndMonth.format(new Date(time));
}

async function currentSource(
  services: Services,
  file: string,
  { size, modifiedMs, hash, marks }: FileState,
  signal: AbortSignal | undefined,
): Promise<Source | null> {
  const stats = await stat(file).catch(() => null);
  if (!stats?.isFile() || stats.size === 0) return null;
  if (stats.size === size && stats.mtimeMs === modifiedMs)
    return { file, size, modifiedMs, hash, marks };
  const measured = await measureFile(services, file, signal).catch(() => signal?.throwIfAborted());
  return measured ? { file, ...measured } : null;
}

function libraryName(file: string | null, facts: EpisodeFacts): PathCandidates {
  if (file === null) return libraryPathCandidates(facts.podcast, facts.title, facts);
  const { dir, name } = path.parse(file);
  return libraryPathCandidates(path.basename(dir), name, facts);
}

function realName(entry: ManifestEntry): string {
  return placesOf(entry).find((place) => !isMovingPath(place)) ?? entry.path;
}

/** After a restore from an older backup, the device's copy may be the only one left. */
function forgottenEpisode(entry: ManifestEntry): WantedFile {
  const { episodeId, origin, details } = entry;
  return {
    episodeId,
    origin,
    details,
    candidates: (attempt) =>
      realName(entry).replace(
        /(\.[^./]*)?$/,
        (ending) => collisionSuffix(episodeId, attempt) + ending,
      ),
    source: null,
    reason: 'no longer in the library',
  };
}
