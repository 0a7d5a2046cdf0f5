import { fileTypeFromBuffer } from 'file-type';
import { MEDIA_EXTENSIONS } from '#shared/audio-formats.ts';
import { AppError } from '#shared/errors.ts';
import { withBytes, type ByteSource } from './byte-source.ts';
import { audioBounds, leadingTags } from './mpeg/audio-bounds.ts';

const SAMPLE_BYTES = 1 << 16;
/** These have no signature but a frame header, which junk may precede or imitate. */
export const FRAMED = new Set(['mp3', 'mp2', 'mp1', 'aac']);
const GENERIC_MP4 = new Set(['mp4', 'm4v', '3gp', '3g2', 'f4a', 'f4b', 'f4v']);
/** Sound, and the titles and pictures of chapters. The pictures count as a video track. */
const PODCAST_TRACK = /^(mp4a|alac|tx3g|text|jpeg|png)/;
const USUAL_EXTENSIONS: Record<string, string> = {
  'audio/x-ms-asf': 'wma',
  'application/ogg': 'ogg',
  'video/ogg': 'ogv',
};

/** The extension that a file's bytes call for. Anything but audio or video is refused. */
export function mediaExtension({ file }: { file: string }): Promise<string> {
  return withBytes(file, async (source) => {
    const { tags, end } = await leadingTags(source);
    // An MP4 starts with zeros of its own.
    const start = tags.at(-1)?.end ?? 0;
    const sample = await source.read(start, SAMPLE_BYTES);
    const type = await fileTypeFromBuffer(sample);
    const extension = USUAL_EXTENSIONS[type?.mime ?? ''] ?? type?.ext ?? '';
    if (GENERIC_MP4.has(extension)) return (await isAudioOnly(file)) ? 'm4a' : 'mp4';
    if (MEDIA_EXTENSIONS.has(extension) && !FRAMED.has(extension)) return extension;
    // An archive may hold MP3 frames without being an MP3.
    const mayBeFramed = type === undefined || FRAMED.has(extension) || tags.length > 0;
    const framed = mayBeFramed ? await framedExtension(source, end) : null;
    if (framed !== null) return framed;
    throw new AppError('not-audio', `It is ${describe(source, sample, type?.ext)}, not audio.`);
  });
}

async function framedExtension(source: ByteSource, afterTags: number): Promise<string | null> {
  // Very short files and free-format MP3s show no run of frames, so their first header counts.
  const start = (await audioBounds(source))?.start ?? afterTags;
  const extension = (await fileTypeFromBuffer(await source.read(start, 64)))?.ext ?? '';
  return FRAMED.has(extension) && MEDIA_EXTENSIONS.has(extension) ? extension : null;
}

async function isAudioOnly(file: string): Promise<boolean> {
  const { parseFile } = await import('music-metadata');
  const format = (await parseFile(file, { skipCovers: true }).catch(() => null))?.format;
  const isFilm =
    format?.hasVideo && !format.trackInfo.every(({ codecId }) => PODCAST_TRACK.test(codecId ?? ''));
  return format?.hasAudio === true && !isFilm;
}

function describe(source: ByteSource, sample: Buffer, extension: string | undefined): string {
  if (source.size === 0) return 'empty';
  if (sample.length === 0) return 'only a tag';
  const text = sample.toString('utf8', 0, 512).trimStart();
  if (/<(!doctype html|html|head|body)\b/i.test(text)) return 'a web page';
  if (text.startsWith('<')) return 'a web page or XML';
  if (/^[[{]/.test(text)) return 'a JSON message';
  if (extension !== undefined) return `a file of the type ${extension.toUpperCase()}`;
  return /[^\P{Cc}\s]/u.test(text) ? 'data of an unknown kind' : 'text';
}
