import { createHash } from 'node:crypto';
import { markEpisodes } from '../../../features/library/episodes.ts';
import type { Database } from '../../../platform/db/database.ts';
import type { Uses } from '../../../platform/services.ts';
import type { DeviceStorage } from '../../../storage/device-storage.ts';
import { withShowTitles } from '../../../store/devices/candidates.ts';
import { countedListens, countListens, deviceRow } from '../../../store/devices/devices.ts';
import { noteReportedPosition } from '../../../store/devices/positions.ts';
import type { EpisodeRow } from '../../../store/episodes.ts';
import { setPosition } from '../../../store/listening/marks.ts';
import { notePlayerStretch } from '../../../store/player-stretches.ts';
import { createMatcher, type HeldEpisode, type OurFile } from './match.ts';
import { progressOf } from './progress.ts';
import { readListens } from './read-logs.ts';
import { realLengthOf } from './real-length.ts';

export interface Finding {
  episodeId: string;
  played: boolean;
  /** In the original's time. Null for a played episode. */
  positionSeconds: number | null;
}

export interface Feedback {
  /** Only what is news to the library. */
  findings: Finding[];
  /** Stores the findings, and remembers the lines that were read so that none counts twice. */
  commit: () => void;
}

const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('base64').slice(0, 16);

/** What a player's logs and bookmarks say of our files. Nothing is written before `commit`. */
export async function gatherFeedback(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  {
    deviceId,
    storage,
    entries,
  }: { deviceId: string; storage: DeviceStorage; entries: readonly OurFile[] },
): Promise<Feedback> {
  const { db } = services;
  const listens = await readListens(
    storage,
    entries.map(({ path }) => path),
  );
  if (listens.length === 0) return { findings: [], commit: () => undefined };

  const counted = new Set(countedListens(db, deviceId));
  const match = createMatcher(heldEpisodes(db, entries));
  const syncedAt = deviceRow(db, deviceId)?.synced_at ?? '';
  // Lines about other files are remembered too: their path may be given to an episode later.
  const read = new Set<string>();
  const found = new Map<string, Finding>();
  const lengths = new Map<OurFile, number | null>();

  for (const listen of listens) {
    const digest = digestOf(listen.line);
    if (counted.has(digest)) continue;
    read.add(digest);
    const matched = match(listen);
    if (!matched) continue;
    const { episode, file } = matched;
    // Rockbox makes its scrobbler log from the playback log, so one listen can turn up in both.
    const occasion = digestOf(`${episode.id} ${listen.time}`);
    if (listen.source === 'playback') read.add(occasion);
    if (listen.source === 'scrobbler' && counted.has(occasion)) continue;

    if (episode.played_at !== null || found.get(episode.id)?.played) continue;
    if (!lengths.has(file)) lengths.set(file, await realLengthOf(services, storage, file));
    const progress = progressOf(listen, matched, lengths.get(file) ?? null);
    if (progress === null) continue;
    const played = progress === 'finished';
    const here = Math.round(episode.position_seconds ?? 0);
    // Where both sides have moved since the last sync, the further one wins.
    const forwardOnly = listen.source === 'scrobbler' || (episode.position_at ?? '') > syncedAt;
    if (played || (forwardOnly ? progress > here : progress !== here)) {
      const positionSeconds = played ? null : progress;
      found.set(episode.id, { episodeId: episode.id, played, positionSeconds });
    } else found.delete(episode.id);
  }

  const findings = [...found.values()];
  return { findings, commit: () => store(services, deviceId, findings, read) };
}

function heldEpisodes(db: Database, entries: readonly OurFile[]): (HeldEpisode & EpisodeRow)[] {
  const inOrder = entries.toSorted((a, b) => (a.part?.number ?? 0) - (b.part?.number ?? 0));
  const files = Map.groupBy(inOrder, ({ episodeId }) => episodeId);
  return withShowTitles(db, files.keys()).map((row) => ({
    ...row,
    files: files.get(row.id) ?? [],
  }));
}

function store(
  services: Uses<'db' | 'events'>,
  deviceId: string,
  findings: readonly Finding[],
  digests: ReadonlySet<string>,
): void {
  const { db } = services;
  db.transaction(() => {
    countListens(db, deviceId, digests);
    for (const { episodeId, played, positionSeconds } of findings) {
      notePlayerStretch(db, episodeId, positionSeconds);
      if (played) markEpisodes(services, [episodeId], true);
      else setPosition(db, episodeId, positionSeconds);
      if (positionSeconds !== null)
        noteReportedPosition(db, { deviceId, episodeId, seconds: positionSeconds });
    }
  });
  if (findings.length > 0) services.events.changed('library.changed');
}
