import { extensionOf, MEDIA_TYPES } from '#shared/audio-formats.ts';
import { fileResponse, notFound } from '../../../platform/net/file-response.ts';
import type { Uses } from '../../../platform/services.ts';
import { sha256 } from '../../../platform/text/digest.ts';
import { Offers } from './offers.ts';

const files = new Offers<string>();

/** The window's URL for a sound that is not in a pack yet. */
export function auditionUrl(services: Uses<'config'>, file: string): string {
  return `media/source/${files.add(services, sha256(file, 24), file)}`;
}

export async function serveOffered(
  services: Uses<'config'>,
  id: string,
  range: string | null,
  headers: Record<string, string>,
): Promise<Response> {
  const file = files.get(services, id);
  if (file === undefined) return notFound();
  const type = MEDIA_TYPES.get(extensionOf(file)) ?? 'application/octet-stream';
  return fileResponse(file, range, { ...headers, 'content-type': type });
}
