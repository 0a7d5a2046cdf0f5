import { writeFile } from 'node:fs/promises';
import { AppError } from '#shared/errors.ts';
import { input, output, type Ffmpeg } from '../../platform/media/ffmpeg.ts';
import type { TagRequest, Tags } from '../../platform/media/id3/write-tags.ts';
import type { Format } from './formats.ts';

const FRONT_COVER = 3;
const COVER_TYPES = ['image/jpeg', 'image/png'];

type Request = Pick<TagRequest, 'file' | 'target' | 'tags' | 'chapters'>;

/** Tags a format other than MP3: ffmpeg copies the audio's packets into a new container. */
export async function remux(
  ffmpeg: Ffmpeg,
  format: Format,
  request: Request,
  options: { subject: string; signal: AbortSignal },
): Promise<void> {
  const { file, target, tags } = request;
  const cover = COVER_TYPES.includes(tags.cover?.type ?? '') ? tags.cover : undefined;
  // A file keeps text out of the command line, which has a limit on its length.
  await writeFile(`${target}.txt`, metadataFile(request, format, cover));
  const inputs = [...input(file), ...input(`${target}.txt`, 'metadata')];
  // Ogg keeps its tags with the stream.
  const streamTags = ['-map_metadata:s:a', format.muxer === 'ogg' ? '1:g' : '-1'];
  const maps = ['-map', '0:a:0', '-map_metadata', '1', ...streamTags, '-map_chapters', '1'];
  if (cover && format.tags === 'attached-cover') {
    await writeFile(`${target}.cover`, cover.bytes);
    inputs.push(...input(`${target}.cover`, 'image'));
    maps.push('-map', '2:v', '-disposition:v', 'attached_pic');
    maps.push('-metadata:s:v', 'comment=Cover (front)');
  }
  const layout = format.muxer === 'ipod' ? ['-movflags', '+faststart'] : [];
  // Without bitexact an Ogg stream gets a random number, and the same work another hash.
  const copy = ['-c', 'copy', '-fflags', '+bitexact', ...layout];
  try {
    await ffmpeg.run([...inputs, ...maps, ...copy, ...output(target, format.muxer)], options);
  } catch (error) {
    if (!cover || !(error instanceof AppError) || error.code === 'cancelled') throw error;
    // A damaged cover must not stop the episode from syncing.
    await remux(ffmpeg, format, { ...request, tags: { ...tags, cover: undefined } }, options);
  }
}

function metadataFile(
  { tags, chapters = [] }: Request,
  format: Format,
  cover: Tags['cover'],
): string {
  const { title, album, artist, year, track, genre, comment } = tags;
  const picture =
    cover && format.tags === 'comment-cover' ? pictureBlock(cover).toString('base64') : null;
  const inComments = ['ogg', 'flac'].includes(format.muxer);
  const lines = (fields: Record<string, string | number | null | undefined>): string[] =>
    Object.entries(fields)
      .filter(([, value]) => value !== undefined && value !== null)
      .map(([name, value]) => `${name}=${escape(String(value))}`);
  return [
    ';FFMETADATA1',
    ...lines({ title, album, artist, date: year, track, genre, comment }),
    ...lines({ METADATA_BLOCK_PICTURE: picture }),
    ...chapters.flatMap(({ startSeconds, endSeconds, title: name }, at) => {
      const [START = 0, END] = [startSeconds, endSeconds].map((time) => Math.round(time * 1000));
      if (!inComments)
        return ['[CHAPTER]', ...lines({ TIMEBASE: '1/1000', START, END, title: name })];
      // ffmpeg does not write chapters into these formats by itself.
      const id = `CHAPTER${String(at).padStart(3, '0')}`;
      return lines({ [id]: commentTime(START), [`${id}NAME`]: name });
    }),
    '',
  ].join('\n');
}

function commentTime(milliseconds: number): string {
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return hours + new Date(milliseconds).toISOString().slice(13, -1);
}

/** ffmpeg takes a backslash at the end of a value for a line that goes on, even an escaped one. */
function escape(text: string): string {
  return text
    .replace(/[\0\r]/g, '')
    .replace(/\\$/, '\\ ')
    .replace(/[=;#\\\n]/g, '\\$&');
}

/** FLAC's picture block, which Ogg comments carry too. Its measures may be left at zero. */
function pictureBlock({ type, bytes }: NonNullable<Tags['cover']>): Buffer {
  const head = Buffer.alloc(32 + type.length);
  head.writeUInt32BE(FRONT_COVER, 0);
  head.writeUInt32BE(type.length, 4);
  head.write(type, 8, 'latin1');
  head.writeUInt32BE(bytes.length, head.length - 4);
  return Buffer.concat([head, bytes]);
}
