import type { DeviceProfile } from './profile.ts';

export interface Track {
  /** A path or a URL, as it goes into the file. */
  location: string;
  title: string;
  seconds: number | null;
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

export function m3uText(tracks: readonly Track[], lineEnd: 'lf' | 'crlf' = 'lf'): string {
  const lines = tracks.flatMap(({ location, title, seconds }) => [
    `#EXTINF:${seconds === null ? -1 : Math.round(seconds)},${oneLine(title)}`,
    oneLine(location),
  ]);
  return ['#EXTM3U', ...lines, ''].join(lineEnd === 'lf' ? '\n' : '\r\n');
}

/** A playlist in a player's dialect. Each location is a path from the device's root, with `/`. */
export function formatPlaylist(
  profile: DeviceProfile,
  playlistPath: string,
  tracks: readonly Track[],
): string {
  const base = profile.playlist_base_path;
  const locate = (path: string): string => {
    const separator = base === null || base === '' || /[/\\]$/.test(base) ? '' : '/';
    const location = base === null ? relativePath(playlistPath, path) : base + separator + path;
    // A line that starts with # is a comment.
    return location.replace(/^#/, './#').replace(/[/\\]/g, profile.playlist_slash);
  };
  return m3uText(
    tracks.map((track) => ({ ...track, location: locate(track.location) })),
    profile.playlist_line_end,
  );
}

function relativePath(fromFile: string, toFile: string): string {
  const from = fromFile.split('/').slice(0, -1);
  const to = toFile.split('/');
  while (from.length > 0 && to.length > 1 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return [...from.map(() => '..'), ...to].join('/');
}
