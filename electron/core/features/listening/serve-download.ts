import { extensionOf, MEDIA_TYPES } from '#shared/audio-formats.ts';
import { userDisk } from '../../platform/files/user-disk.ts';
import type { ReplacementHeader } from '../../platform/media/mpeg/corrected-header.ts';
import { fileResponse, notFound } from '../../platform/net/file-response.ts';
import type { Uses } from '../../platform/services.ts';
import { absolutePath, fileRow } from '../../store/files.ts';
import { lengthOfRecorded } from '../local-files/measure-files.ts';

const MAX_REMEMBERED = 100;

/** Corrected headers by file hash, because every range of a file has to come from the same bytes. */
const starts = new Map<string, ReplacementHeader | null>();

/** Serves a download to the window's player, which relies on an MP3's first frame for its length and for seeking. */
export async function serveDownload(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'workers'>,
  episodeId: string,
  range: string | null,
  headers: Record<string, string>,
): Promise<Response> {
  const row = fileRow(services.db, episodeId);
  if (!row) return notFound();
  const file = absolutePath(services.config.downloadFolder, row.path);
  const extension = extensionOf(file);
  const seconds = extension === 'mp3' ? await lengthOfRecorded(services, row) : null;
  if (seconds !== null && !starts.has(row.hash)) {
    if (starts.size >= MAX_REMEMBERED) starts.clear();
    starts.set(row.hash, await services.workers.run('correctedHeader', { file, seconds }));
  }
  const type = MEDIA_TYPES.get(extension) ?? 'application/octet-stream';
  const start = seconds === null ? undefined : (starts.get(row.hash) ?? undefined);
  return fileResponse(file, range, { ...headers, 'content-type': type }, start, userDisk);
}
