import { parseFile, type IAudioMetadata, type IPicture } from 'music-metadata';
import { parseSeconds } from '../../text/values.ts';
import { withBytes } from '../byte-source.ts';
import { MAX_LISTED } from '../id3/chapters.ts';
import { normaliseChapters, type Chapter, type FoundChapter } from './model.ts';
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
  const found = metadata
    ? [id3Chapters(metadata), listedChapters(metadata), vorbisChapters(metadata)]
    : [];
  return normaliseChapters(
    found.find((list) => list.length > 0) ?? (await withBytes(file, readNeroChapters)),
  );
}

/** CHAP and CTOC frames, as music-metadata hands them over. */
interface ChapterFrame {
  label: string;
  info: { startTime: number; endTime: number };
  frames: Map<string, unknown>;
}
interface ContentsFrame {
  childElementIds: string[];
}

/** From the frames, because `format.chapters` leaves out those without a title or in a nested table. */
function id3Chapters({ native }: IAudioMetadata): FoundChapter[] {
  const tags = native['ID3v2.4'] ?? native['ID3v2.3'] ?? [];
  const valuesOf = (wanted: string): unknown[] =>
    tags.filter(({ id, value }) => id === wanted && value).map(({ value }) => value);
  const tables = valuesOf('CTOC') as ContentsFrame[];
  const listed = new Set(tables.flatMap(({ childElementIds }) => childElementIds));
  return (valuesOf('CHAP') as ChapterFrame[]).map(({ label, info, frames }) => {
    const title = frames.get('TIT2') as string | undefined;
    const image = frames.get('APIC') as IPicture | undefined;
    return {
      startSeconds: info.startTime / 1000,
      endSeconds: info.endTime / 1000,
      title,
      url: (frames.get('WXXX') as { url?: string } | undefined)?.url,
      picture: image && { type: image.format, bytes: image.data },
      // A full table cannot list the rest, so their absence says nothing.
      toc: listed.size === 0 || listed.size >= MAX_LISTED || listed.has(label),
    };
  });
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
