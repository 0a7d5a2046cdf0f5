import path from 'node:path';
import type { OutputOf, ValidInputOf } from '#shared/contract/index.ts';
import { m3uText } from '#shared/devices/playlist-file.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import type { Uses } from '../../platform/services.ts';
import { listEpisodes } from '../library/episodes.ts';

/** Puts the file's path under `base`, with the kind of slash that `base` uses. A file from outside the downloads folder keeps its path. */
function rebased(file: string, folder: string, base: string): string {
  const inside = path.relative(folder, file);
  const parts = inside.split(path.sep);
  if (parts[0] === '..' || path.isAbsolute(inside)) return file;
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(base))
    return [base.replace(/\/$/, ''), ...parts.map(encodeURIComponent)].join('/');
  const slash = /\\|^[a-z]:$/i.test(base) ? '\\' : '/';
  // A line that starts with # is a comment.
  return [base.replace(/[/\\]$/, ''), ...parts].join(slash).replace(/^#/, `.${slash}#`);
}

export async function exportPlaylist(
  services: Uses<'db' | 'config'>,
  { playlistId, basePath, downloadedOnly, out }: ValidInputOf<'playlists.export'>,
): Promise<OutputOf<'playlists.export'>> {
  const { items } = listEpisodes(services, { playlistId, offset: 0 });
  const folder = services.config.downloadFolder;
  const tracks = items.flatMap(({ file, enclosureUrl, podcastTitle, title, durationSeconds }) => {
    const onDisk = file !== null && basePath ? rebased(file, folder, basePath) : file;
    const location = onDisk ?? (downloadedOnly ? null : enclosureUrl);
    if (location === null) return [];
    return { location, title: `${podcastTitle} - ${title}`, seconds: durationSeconds };
  });
  const m3u = m3uText(tracks);
  if (out !== undefined) await writeAtomically(out, m3u);
  const files = items.filter(({ file }) => file !== null).length;
  return { m3u, files, addresses: tracks.length - files, leftOut: items.length - tracks.length };
}
