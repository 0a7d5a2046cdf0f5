import { readFile, writeFile } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { input, output } from '../../platform/media/ffmpeg.ts';
import type { Tags } from '../../platform/media/id3/write-tags.ts';
import { convertedCover, readCover } from '../../platform/media/pictures/player-cover.ts';
import { sha256 } from '../../platform/text/digest.ts';
import { findEpisodeRow } from '../../store/episodes.ts';
import { artOf } from '../library/art.ts';
import type { Tools } from './audio.ts';

/** The file's own cover, else the episode's or the show's, as a baseline JPEG. */
export async function jpegCover(
  tools: Tools,
  { own, episodeId, size }: { own: Tags['cover']; episodeId: string; size: number },
  signal: AbortSignal,
): Promise<Tags['cover']> {
  const { services } = tools;
  const showId = findEpisodeRow(services.db, episodeId)?.show_id ?? '';
  const fromFeed = async (owner: 'show' | 'episode', id: string): Promise<Tags['cover']> =>
    readCover(await artOf(services, owner, id));
  for (const find of [
    () => own,
    () => fromFeed('episode', episodeId),
    () => fromFeed('show', showId),
  ]) {
    const found = await find();
    // The bundled ffmpeg cannot read AVIF, or WebP that is animated.
    const picture = (await convertedCover(services, found)) ?? found;
    const bytes = picture && (await shrink(tools, picture.bytes, size, signal));
    if (bytes) return { type: 'image/jpeg', bytes };
  }
  return undefined;
}

/** Null for an unreadable picture, which must not stop the episode from syncing. */
async function shrink(
  { ffmpeg, cache }: Tools,
  picture: Uint8Array,
  size: number,
  signal: AbortSignal,
): Promise<Buffer | null> {
  async function make(target: string, shared: AbortSignal): Promise<void> {
    await writeFile(`${target}.source`, picture);
    const scale = `scale=${size}:${size}:force_original_aspect_ratio=decrease,setsar=1`;
    // Small decoders know only 4:2:0 and the standard Huffman tables.
    const jpeg = ['-c:v', 'mjpeg', '-pix_fmt', 'yuvj420p', '-huffman', 'default', '-q:v', '4'];
    const args = [...input(`${target}.source`, 'image'), '-frames:v', '1', '-vf', scale, ...jpeg];
    await ffmpeg.run([...args, ...output(target, 'mjpeg')], {
      signal: shared,
      subject: 'the cover',
    });
  }
  const entry = { key: ['cover', sha256(picture), size], extension: 'jpg', make };
  try {
    const bytes = await cache.use(entry, (file) => readFile(file), signal);
    return bytes.length > 0 ? bytes : null;
  } catch (error) {
    if (error instanceof AppError && error.code === 'not-audio') return null;
    throw error;
  }
}
