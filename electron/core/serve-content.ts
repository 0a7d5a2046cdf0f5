import path from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { BACKUP_ROUTE, offeredBackup } from './features/backup/handlers.ts';
import { registeredCover } from './features/discovery/covers.ts';
import { freshArtOf } from './features/library/art.ts';
import { servePicture } from './features/listening/pictures.ts';
import { serveDownload } from './features/listening/serve-download.ts';
import { serveStream } from './features/listening/stream.ts';
import { fileResponse, notFound } from './platform/net/file-response.ts';
import type { Uses } from './platform/services.ts';

const INTERFACE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "media-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Media comes from feeds, so it may never run as a page. */
const MEDIA_HEADERS = { 'content-security-policy': "default-src 'none'; sandbox" };

/** The interface's files, and media by id. No route carries a path of the user's. */
export async function serveContent(
  services: Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>,
  interfaceFolder: string,
  route: string,
  headers: Headers,
): Promise<Response> {
  const [, episodeId] = /^media\/audio\/([\w-]+)$/.exec(route) ?? [];
  if (episodeId !== undefined)
    return serveDownload(services, episodeId, headers.get('range'), MEDIA_HEADERS);

  const [, kind, offer = ''] = /^media\/(stream|picture)\/(\w+)$/.exec(route) ?? [];
  if (kind === 'stream') return serveStream(services, offer, headers.get('range'), MEDIA_HEADERS);
  if (kind === 'picture') return servePicture(services, offer, MEDIA_HEADERS);

  const [, key, start, frames] = /^media\/sound\/([\w-]+)\/(\d{1,12})-(\d{1,9})$/.exec(route) ?? [];
  if (key !== undefined) {
    const { serveStretch } = await import('./extras/sampler/audition/serve.ts');
    const stretch = { key, startFrame: Number(start), frames: Number(frames) };
    return serveStretch(services, stretch, MEDIA_HEADERS);
  }

  const [, sourceId] = /^media\/source\/(\w+)$/.exec(route) ?? [];
  if (sourceId !== undefined) {
    const { serveOffered } = await import('./extras/sampler/sources/listen.ts');
    return serveOffered(services, sourceId, headers.get('range'), MEDIA_HEADERS);
  }

  const [, owner, id = ''] = /^media\/art\/(show|episode|found)\/([\w-]+)$/.exec(route) ?? [];
  if (owner === 'show' || owner === 'episode' || owner === 'found') {
    const art = await (owner === 'found'
      ? registeredCover(services.art, id)
      : freshArtOf(services, owner, id));
    if (art === null) return notFound();
    const cache = { 'cache-control': 'private, max-age=86400' };
    return fileResponse(art.file, null, { ...MEDIA_HEADERS, ...cache, 'content-type': art.type });
  }

  if (route === BACKUP_ROUTE) {
    const kind = { 'content-type': 'application/gzip', 'cache-control': 'no-store' };
    return fileResponse(offeredBackup(services), null, { ...MEDIA_HEADERS, ...kind });
  }

  const name = route === '' ? 'index.html' : route;
  if (!/^(assets\/)?\w[\w.-]*$/.test(name)) return notFound();
  return fileResponse(path.join(interfaceFolder, name), null, {
    'content-type': getMimeType(name) ?? 'application/octet-stream',
    'content-security-policy': INTERFACE_POLICY,
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  });
}
