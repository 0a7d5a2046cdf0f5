import { createHash } from 'node:crypto';
import { markEpisodes } from '../../../features/library/episodes.ts';
import type { Database } from '../../../platform/db/database.ts';
import type { Services } from '../../../platform/services.ts';
import type { DeviceStorage } from '../../../storage/device-storage.ts';
import { deviceRow } from '../../../store/devices.ts';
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

interface EpisodeState extends HeldEpisode {
  played_at: string | null;
  position_seconds: number | null;
  position_at: string | null;
}

const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('base64').slice(0, 16);

/** What a player's logs and bookmarks say of our files. Nothing is written before `commit`. */
export async function gatherFeedback(
  services: Services,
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

  const taken = new Set(
    db.column<string>('SELECT digest FROM device_listens WHERE device_id = ?', deviceId),
  );
  const match = createMatcher(heldEpisodes(db, entries));
  const syncedAt = deviceRow(db, deviceId)?.synced_at ?? '';
  // Lines about other files are remembered too: their path may be given to an episode later.
  const read = new Set<string>();
  const found = new Map<string, Finding>();
  const lengths = new Map<OurFile, number | null>();

  for (const listen of listens) {
    const digest = digestOf(listen.line);
    if (taken.has(digest)) continue;
    read.add(digest);
    const matched = match(listen);
    if (!matched) continue;
    const { episode, file } = matched;
    // Rockbox makes its scrobbler log from the playback log, so one listen can turn up in both.
    const occasion = digestOf(`${episode.id} ${listen.time}`);
    if (listen.source === 'playback') read.add(occasion);
    if (listen.source === 'scrobbler' && taken.has(occasion)) continue;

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

function heldEpisodes(db: Database, entries: readonly OurFile[]): EpisodeState[] {
  const files = new Map<string | null, OurFile[]>();
  for (const entry of entries.toSorted((a, b) => (a.part?.number ?? 0) - (b.part?.number ?? 0))) {
    files.set(entry.episodeId, [...(files.get(entry.episodeId) ?? []), entry]);
  }
  const rows = db.all<Omit<EpisodeState, 'files'>>(
    `SELECT e.*, s.title AS show FROM episodes e JOIN shows s ON s.id = e.show_id
     WHERE e.id IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...files.keys()]),
  );
  return rows.map((row) => ({ ...row, files: files.get(row.id) ?? [] }));
}

function store(
  services: Services,
  deviceId: string,
  findings: readonly Finding[],
  digests: ReadonlySet<string>,
): void {
  const { db } = services;
  const now = new Date().toISOString();
  db.transaction(() => {
    for (const digest of digests) {
      db.run('INSERT OR IGNORE INTO device_listens VALUES (?, ?)', deviceId, digest);
    }
    for (const { episodeId, played, positionSeconds } of findings) {
      notePlayerStretch(db, episodeId, positionSeconds);
      if (played) markEpisodes(services, [episodeId], true);
      else {
        db.run(
          'UPDATE episodes SET position_seconds = ?, position_at = ? WHERE id = ?',
          ...[positionSeconds, now, episodeId],
        );
      }
    }
  });
  if (findings.length > 0) services.events.changed('library.changed');
}
