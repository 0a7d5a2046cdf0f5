import { parseFile } from 'music-metadata';

export interface FoundTags {
  title: string | null;
  artist: string | null;
  track: number | null;
  durationSeconds: number | null;
}

/** A file whose tags cannot be read counts as having none. */
export async function readTags({ file }: { file: string }): Promise<FoundTags> {
  const found = await parseFile(file, { duration: true, skipCovers: true }).catch(() => null);
  const duration = found?.format.duration ?? Number.NaN;
  return {
    title: found?.common.title?.trim() || null,
    artist: found?.common.artist?.trim() || null,
    track: found?.common.track.no ?? null,
    durationSeconds: Number.isFinite(duration) ? duration : null,
  };
}
