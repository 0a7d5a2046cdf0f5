import { parseFile, selectCover, type IAudioMetadata } from 'music-metadata';
import { embeddedChapters } from './chapters/embedded.ts';
import type { Chapter } from './chapters/model.ts';
import type { Tags, TagVersion } from './id3/write-tags.ts';

const VERSIONS: Record<string, TagVersion> = {
  ID3v1: 'id3v1',
  'ID3v2.3': 'id3v2.3',
  'ID3v2.4': 'id3v2.4',
};

export interface Stream {
  seconds: number | null;
  sampleRate: number;
  channels: number;
  /** Null if the audio is not compressed with loss, or its share of the file is unknown. */
  lossyKbps: number | null;
}

export interface Probe {
  /** Null if the headers do not tell. */
  stream: Stream | null;
  /** Every kind of tag in the file. Null stands for one that Podferry does not write. */
  tagVersions: (TagVersion | null)[];
  hasPictures: boolean;
  coverBytes: number;
  /** Without their pictures, so that many probes fit in memory. */
  chapters: Chapter[];
}

/** Reads headers and tags, without ffmpeg. */
export async function probeFile({ file }: { file: string }): Promise<Probe> {
  const found = await parse(file, true);
  const chapters = await embeddedChapters(file, found);
  return {
    stream: found && streamOf(found),
    tagVersions: found?.format.tagTypes.map((type) => VERSIONS[type] ?? null) ?? [],
    hasPictures: Boolean(found?.common.picture?.length) || chapters.some((c) => c.picture),
    coverBytes: selectCover(found?.common.picture)?.data.length ?? 0,
    chapters: chapters.map((chapter) => ({ ...chapter, picture: null })),
  };
}

/** What any format's tags have in common. Fields that the file lacks are left out. */
export async function commonTags({ file }: { file: string }): Promise<Tags> {
  const common = (await parse(file, false))?.common;
  if (!common) return {};
  const cover = selectCover(common.picture);
  const tags: Tags = {
    title: common.title,
    album: common.album,
    artist: common.artist,
    year: common.year,
    track: common.track.no ?? undefined,
    genre: common.genre?.[0],
    comment: common.comment?.find(({ descriptor }) => !descriptor)?.text,
    cover: cover ? { type: cover.format, bytes: cover.data } : undefined,
  };
  return Object.fromEntries(Object.entries(tags).filter(([, value]) => Boolean(value)));
}

async function parse(file: string, whole: boolean): Promise<IAudioMetadata | null> {
  const read = (includeChapters: boolean): Promise<IAudioMetadata> =>
    parseFile(file, { duration: whole, includeChapters });
  // A damaged chapter track must not hide the rest.
  return read(whole).catch(() => read(false).catch(() => null));
}

function streamOf({ format }: IAudioMetadata): Stream | null {
  const { duration = 0, sampleRate, numberOfChannels, bitrate = 0, lossless, codec } = format;
  if (!sampleRate || !numberOfChannels || !(duration > 0 && duration < Infinity)) return null;
  return {
    seconds: duration,
    // Opus always decodes to 48 kHz; its header names the rate before encoding.
    sampleRate: codec === 'Opus' ? 48_000 : sampleRate,
    channels: numberOfChannels,
    lossyKbps: lossless || !(bitrate >= 8000 && bitrate < 700_000) ? null : bitrate / 1000,
  };
}
