import { readFile } from 'node:fs/promises';
import { sha256 } from '../../text/digest.ts';
import type { Art } from '../../net/art-cache.ts';
import type { Uses } from '../../services.ts';
import type { Tags } from '../id3/write-tags.ts';

type Cover = NonNullable<Tags['cover']>;

const MAX_REMEMBERED = 8;
/** A show's episodes mostly share one cover, and converting it can take seconds. */
const converted = new Map<string, Promise<Uint8Array | null>>();

export async function readCover(art: Art | null): Promise<Cover | undefined> {
  const bytes = art && (await readFile(art.file).catch(() => null));
  return art && bytes ? { type: art.type, bytes } : undefined;
}

/** A WebP or AVIF picture as a JPEG. Undefined for any other, and for one that cannot be read. */
export async function convertedCover(
  { workers }: Uses<'workers'>,
  cover: Cover | undefined,
): Promise<Cover | undefined> {
  if (!cover) return undefined;
  // Tags often name the wrong type.
  const { fileTypeFromBuffer } = await import('file-type');
  const format = (await fileTypeFromBuffer(cover.bytes).catch(() => undefined))?.ext;
  if (format !== 'webp' && format !== 'avif') return undefined;
  const key = sha256(cover.bytes);
  const pending = converted.get(key) ?? workers.run('toJpeg', { format, bytes: cover.bytes });
  converted.set(key, pending);
  for (const old of [...converted.keys()].slice(0, -MAX_REMEMBERED)) converted.delete(old);
  const bytes = await pending.catch(() => void converted.delete(key));
  return bytes ? { type: 'image/jpeg', bytes } : undefined;
}
