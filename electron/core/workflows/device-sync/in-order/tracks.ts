import { extensionOf } from '#shared/audio-formats.ts';
import type { CandidateRow } from '../../../store/devices/candidates.ts';
import type { Labels, ManifestEntry } from '../../../sync/manifest.ts';

/** What ID3v1 has room for. */
const MAX_TRACK = 255;

/** A new number means a new copy, so a file keeps its own while that still sorts right. */
export function numberTracks(
  files: readonly { labels: Labels; held?: Labels; obstacle: string | null }[],
): void {
  let track = 0;
  for (const file of files) file.labels.track = track = Math.max(track + 1, file.held?.track ?? 0);
  // A file that cannot be written again would keep its high number.
  const canStartAgain = files.every(({ obstacle }) => obstacle === null);
  if (track > MAX_TRACK && files.length <= MAX_TRACK / 2 && canStartAgain)
    files.forEach((file, at) => (file.labels.track = at + 1));
}

/**
 * A downloaded MP3 has the feed's number as its track. This gives another to those whose number
 * would sort before an earlier episode's, as in a second season. `staysAsItIs` spares a copy.
 */
export function correctedTracks(
  rows: readonly CandidateRow[],
  entries: ReadonlyMap<string, readonly ManifestEntry[]>,
  staysAsItIs: (row: CandidateRow, entry: ManifestEntry) => boolean,
): Map<string, number> {
  const tracks = new Map<string, number>();
  const numbered = rows.filter(
    ({ number, path, show_url }) =>
      Number.isInteger(number) && show_url !== null && extensionOf(path ?? '.mp3') === 'mp3',
  );
  for (const ofShow of Map.groupBy(numbered, ({ show_id }) => show_id).values()) {
    let last = -1;
    for (const row of ofShow.sort((a, b) => a.place - b.place)) {
      const entry = entries.get(row.id)?.[0];
      const present = entry?.track ?? row.number ?? 0;
      const isWrong = present <= last && !(entry && staysAsItIs(row, entry));
      if (isWrong || entry?.track) tracks.set(row.id, isWrong ? last + 1 : present);
      last = Math.max(last, isWrong ? last + 1 : present);
    }
  }
  return tracks;
}
