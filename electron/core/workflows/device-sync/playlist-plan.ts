import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { ORDER_PLAYLIST } from '#shared/devices/order-method.ts';
import { formatPlaylist } from '#shared/devices/playlist-file.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { foldToAscii, transliterate } from '#shared/naming/ascii.ts';
import { collisionSuffix, safeName } from '#shared/naming/safe-name.ts';
import type { Database } from '../../platform/db/database.ts';
import { ancestorsOf } from '../../storage/paths.ts';
import { playlistEpisodeIds } from '../../store/playlist-entries.ts';
import { playlistNames } from '../../store/playlists.ts';
import {
  isCopy,
  keyOf,
  type ForeignFile,
  type Plan,
  type PlanInput,
  type Step,
  type WantedFile,
} from '../../sync/model.ts';
import { planSync } from '../../sync/planner.ts';
import { byPath, type DeviceFile } from '../../sync/scan.ts';
import type { EpisodeCopy } from './episode-copies.ts';
import type { Survey } from './survey.ts';

interface PlaylistTrack {
  key: string;
  episodeId: string;
  showId: string;
  location: string;
  title: string;
  seconds: number | null;
  /** Its real length is not known until it has been made. */
  isEstimated: boolean;
}

/** Plans the audio, and then the playlists that name it. */
export function planWithPlaylists(
  db: Database,
  profile: DeviceProfile | null,
  { copies, order }: Pick<Survey, 'copies' | 'order'>,
  input: PlanInput,
): { plan: Plan; warnings: string[] } {
  const held = input.held.filter(({ entry }) => entry.kind === 'playlist');
  const inTheWay = (file: DeviceFile): ForeignFile => ({ file, reason: '', treatment: 'hidden' });
  const audio = planSync({
    ...input,
    held: input.held.filter(({ entry }) => entry.kind !== 'playlist'),
  });
  if (held.length === 0 && (profile === null || profile.playlist_format === 'none'))
    return { plan: audio, warnings: [] };

  const all =
    profile === null || profile.playlist_format === 'none' ? [] : listedFiles(audio.steps, copies);
  const listed = all.filter(
    ({ location }) => profile?.playlist_encoding !== 'windows-1252' || fitsWindows1252(location),
  );
  const groups = groupsOf(db, listed, copies);
  if (order.method === 'playlist' && listed.length > 0)
    groups.unshift({ id: 'all-episodes', name: ORDER_PLAYLIST, files: listed });
  const wanted = profile === null ? [] : groups.map((group) => playlistFile(profile, group));
  const audioPaths = audio.steps
    .filter(({ action }) => action.kind !== 'remove')
    .map(({ action }) => action.path);
  const lists = planSync({
    ...input,
    wanted,
    held,
    unwanted: new Map(held.map(({ entry }) => [entry.episodeId, 'nothing of it is on the device'])),
    foreign: [
      ...input.foreign.map(({ file }) => inTheWay(file)),
      ...audio.steps
        .filter(({ action, foreign }) => action.kind !== 'remove' && !foreign)
        .map(({ action: { path } }) => inTheWay({ path, kind: 'other', size: 0, modifiedMs: 0 })),
    ],
    folders: [
      ...new Set([
        ...input.folders.filter((folder) => !audio.retiredFolders.includes(folder)),
        ...audioPaths.flatMap(ancestorsOf),
      ]),
    ],
  });
  const replaced = new Set(lists.steps.flatMap(({ empty }) => empty ?? []));
  const steps = [...audio.steps, ...lists.steps]
    .filter(({ foreign }) => !foreign || !replaced.has(foreign))
    .sort((a, b) => byPath(a.action, b.action));
  const lost = all.length - listed.length;
  return {
    plan: { steps, retiredFolders: audio.retiredFolders },
    warnings:
      lost > 0
        ? [
            `Windows-1252 cannot spell ${lost} of the file names, so the playlists leave them out. Use plain ASCII names.`,
          ]
        : [],
  };
}

/** What the device will hold, in play order. */
function listedFiles(steps: readonly Step[], copies: readonly EpisodeCopy[]): PlaylistTrack[] {
  const episodes = new Map(copies.map((copy) => [copy.labels.episodeId, copy]));
  return steps
    .toSorted((a, b) => (a.wanted?.order ?? 0) - (b.wanted?.order ?? 0))
    .flatMap((step) => {
      const { action, wanted, held } = step;
      const copy = episodes.get(wanted?.labels.episodeId ?? '');
      const location = action.kind === 'skip' ? held?.file.path : action.path;
      if (!wanted || !copy || location === undefined) return [];
      const { part, seconds } = wanted.labels;
      return {
        key: keyOf(wanted.labels),
        episodeId: copy.labels.episodeId,
        showId: copy.episode.row.show_id,
        location,
        title: `${copy.facts.podcast} - ${copy.facts.title}${part ? ` (${part.number}/${part.count})` : ''}`,
        seconds: (isCopy(step) ? undefined : held?.entry.seconds) ?? seconds ?? null,
        isEstimated: isCopy(step) && wanted.source?.original === null,
      };
    });
}

interface Group {
  id: string;
  name: string;
  files: PlaylistTrack[];
}

function groupsOf(
  db: Database,
  listed: readonly PlaylistTrack[],
  copies: readonly EpisodeCopy[],
): Group[] {
  if (listed.length === 0) return [];
  const titles = new Map(copies.map(({ episode: { row } }) => [row.show_id, row.show_title]));
  const byEpisode = Map.groupBy(listed, ({ episodeId }) => episodeId);
  const own = playlistNames(db).map((each) => ({
    ...each,
    files: playlistEpisodeIds(db, each.id).flatMap((id) => byEpisode.get(id) ?? []),
  }));
  const shows = [...Map.groupBy(listed, ({ showId }) => showId)].map(([id, files]) => ({
    id,
    name: titles.get(id) ?? '',
    files,
  }));
  return [...own, ...shows].filter(({ files }) => files.length > 0);
}

function playlistFile(profile: DeviceProfile, { id, name, files }: Group): WantedFile {
  const spelled = profile.transliterate ? transliterate(name) : name;
  const stem = (profile.ascii_only ? foldToAscii(spelled).trim() : spelled) || 'Playlist';
  const candidates = (attempt: number): string =>
    [
      profile.playlist_folder,
      safeName(
        stem,
        `${collisionSuffix(id, attempt)}.${profile.playlist_format}`,
        profile.max_filename_length,
      ),
    ]
      .filter(Boolean)
      .join('/');
  const bytesOf = (tracks: readonly PlaylistTrack[]): Buffer =>
    encode(profile, formatPlaylist(profile, candidates(0), tracks));
  const planned = bytesOf(files);
  const hash = createHash('sha256')
    .update(planned)
    .update(files.some((file) => file.isEstimated) ? '?' : '')
    .digest('hex');
  return {
    labels: { kind: 'playlist', episodeId: `playlist:${id}`, origin: '', details: name },
    candidates,
    reason: 'playlist',
    order: Infinity,
    source: {
      hash,
      size: planned.length,
      processing: null,
      changedReason: 'its episodes changed',
      emptyReason: 'none of its episodes arrived',
      original: null,
      supply(_signal, arrived) {
        const entries = new Map(arrived.map((entry) => [keyOf(entry), entry]));
        const tracks = files.flatMap((file) => {
          const entry = entries.get(file.key);
          return entry
            ? { ...file, location: entry.path, seconds: entry.seconds ?? file.seconds }
            : [];
        });
        return Promise.resolve(tracks.length > 0 ? { content: bytesOf(tracks) } : null);
      },
    },
  };
}

function fitsWindows1252(text: string): boolean {
  return iconv.decode(iconv.encode(text, 'windows-1252'), 'windows-1252') === text;
}

function encode({ playlist_encoding: encoding }: DeviceProfile, text: string): Buffer {
  return encoding === 'windows-1252'
    ? iconv.encode(text, encoding)
    : Buffer.from(encoding === 'utf-8' ? text : `\uFEFF${text}`);
}
