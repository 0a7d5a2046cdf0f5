import { parseFile, type IAudioMetadata } from 'music-metadata';
import { parseSeconds } from '../../text/values.ts';
import { withBytes } from '../byte-source.ts';
import { tidyChapters, type Chapter, type FoundChapter } from './model.ts';
import { readNeroChapters } from './nero.ts';

/** The chapters inside an audio file: ID3, an MP4's chapter track or list, or Vorbis comments. */
export async function readFileChapters({ file }: { file: string }): Promise<Chapter[]> {
  return embeddedChapters(file, await parseFile(file, { includeChapters: true }).catch(() => null));
}

/** For a caller that has parsed the file already, with `includeChapters`. */
export async function embeddedChapters(
  file: string,
  metadata: IAudioMetadata | null,
): Promise<Chapter[]> {
  const found = metadata ? [listedChapters(metadata), vorbisChapters(metadata)] : [];
  return tidyChapters(
    found.find((list) => list.length > 0) ?? (await withBytes(file, readNeroChapters)),
  );
}

function listedChapters({ format }: IAudioMetadata): FoundChapter[] {
  return (format.chapters ?? []).map(({ start, end, timeScale = 1, title, url, image }) => ({
    startSeconds: start / timeScale,
    endSeconds: end === undefined ? null : end / timeScale,
    title,
    url: url?.url,
    picture: image && { type: image.format, bytes: image.data },
  }));
}

function vorbisChapters({ native }: IAudioMetadata): FoundChapter[] {
  const comments = new Map<string, string>();
  for (const { id, value } of native.vorbis ?? []) {
    if (typeof value === 'string') comments.set(id.toUpperCase(), value);
  }
  return [...comments]
    .filter(([id]) => /^CHAPTER\d+$/.test(id))
    .map(([id, time]) => ({
      startSeconds: parseSeconds(time) ?? Number.NaN,
      title: comments.get(`${id}NAME`),
      url: comments.get(`${id}URL`),
    }));
}
