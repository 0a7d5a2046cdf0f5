import path from 'node:path';
import type { TagRecipe } from '#shared/devices/processing-options.ts';
import { packTimeMap, toFileSeconds, type PackedTimeMap } from '#shared/time-map.ts';
import { cancelled } from '../../platform/failure.ts';
import type { Chapter } from '../../platform/media/chapters/model.ts';
import type { TagChapter } from '../../platform/media/id3/chapters.ts';
import type { Tags } from '../../platform/media/id3/write-tags.ts';
import { convertedCover } from '../../platform/media/pictures/player-cover.ts';
import { audioEntry, timeMap, type AudioJob, type Tools } from './audio.ts';
import { jpegCover } from './cover.ts';
import type { EpisodeFile, Rendered } from './model.ts';
import { formatOf } from './recipe.ts';
import { remux } from './remux.ts';

export interface Job {
  episode: EpisodeFile;
  extension: string;
  /** Null if only tags change. */
  audio: AudioJob | null;
  tags: TagRecipe;
  /** In the source's seconds. */
  chapters: Chapter[];
  sourceSeconds: number | null;
  /** Whether something is cut or inserted, so that a length and a speed do not tell its time. */
  needsTimeMap: boolean;
}

export async function storedTimeMap(
  tools: Tools,
  { audio, needsTimeMap }: Job,
  signal: AbortSignal,
): Promise<PackedTimeMap | undefined> {
  return audio && needsTimeMap ? packTimeMap(await timeMap(tools, audio, signal)) : undefined;
}

export async function warm(tools: Tools, job: Job, signal: AbortSignal): Promise<void> {
  if (job.audio) await tools.cache.use(audioEntry(tools, job.audio), () => undefined, signal);
  if (typeof job.tags.cover === 'object') await tagsOf(tools, job, null, signal);
}

export async function render(
  tools: Tools,
  job: Job,
  track: number | null,
  signal: AbortSignal,
): Promise<Rendered> {
  const { episode, extension, audio, tags: plan } = job;
  const { workers } = tools.services;
  const format = formatOf(extension);
  const { folder, close } = await tools.cache.workspace();
  const target = path.join(folder, `tagged.${extension}`);

  async function tag(file: string): Promise<number | null> {
    const { all, changed } = await tagsOf(tools, job, track, signal);
    const seconds = audio
      ? (await workers.run('readTags', { file }, signal)).durationSeconds
      : job.sourceSeconds;
    const chapters = await chaptersOf(tools, job, seconds, signal);
    if (format.tags === 'id3') {
      const content = audio ? { tags: all, chapters } : { tags: changed };
      const how = { version: plan.version, dropPictures: plan.cover !== 'keep', force: true };
      // Without the signal: the folder can only be removed once the worker has let go of it.
      await workers.run('writeTags', { file, target, ...content, ...how });
    } else {
      const subject = path.basename(episode.source.file);
      await remux(tools.ffmpeg, format, { file, target, tags: all, chapters }, { subject, signal });
    }
    if (signal.aborted) throw cancelled();
    return seconds;
  }

  try {
    const seconds = await (audio
      ? tools.cache.use(audioEntry(tools, audio), tag, signal)
      : tag(episode.source.file));
    const map = await storedTimeMap(tools, job, signal);
    return { file: target, seconds, timeMap: map, release: close };
  } catch (error) {
    await close();
    throw signal.aborted ? cancelled() : error;
  }
}

/** `changed` is what the profile sets; `all` adds the source's tags, and the feed's facts. */
async function tagsOf(
  tools: Tools,
  { episode: { facts, source }, tags: plan }: Job,
  track: number | null,
  signal: AbortSignal,
): Promise<{ all: Tags; changed: Tags }> {
  const { workers } = tools.services;
  const { cover: own, ...text } = await workers.run('commonTags', { file: source.file }, signal);
  const cover =
    typeof plan.cover === 'object'
      ? await jpegCover(tools, { own, episodeId: facts.id, size: plan.cover.size }, signal)
      : await convertedCover(tools.services, plan.cover === 'keep' ? own : undefined);
  const changed: Tags = {
    ...(plan.title !== null && { title: plan.title }),
    ...(facts.album !== undefined && { album: facts.album }),
    ...(track !== null && { track }),
    ...(cover && { cover }),
  };
  const album = facts.album ?? facts.podcast;
  const known = { title: facts.title, album, artist: facts.author ?? album };
  return {
    changed,
    all: { ...known, ...text, ...(plan.cover === 'keep' && { cover: own }), ...changed },
  };
}

async function chaptersOf(
  tools: Tools,
  { audio, chapters }: Job,
  seconds: number | null,
  signal: AbortSignal,
): Promise<TagChapter[]> {
  if (chapters.length === 0 || seconds === null) return [];
  const map = audio && (await timeMap(tools, audio, signal));
  const place = (time: number): number =>
    Math.min(Math.max(map ? toFileSeconds(map, time) : time, 0), seconds);
  const placed = chapters
    .map(({ startSeconds, endSeconds, title }) => ({
      title,
      startSeconds: place(startSeconds),
      endSeconds: endSeconds === null ? seconds : place(endSeconds),
    }))
    .filter(({ startSeconds, endSeconds }) => endSeconds - startSeconds >= 0.1);
  // An announcement belongs to the chapter that follows it.
  if (map && placed[0] && placed[0].startSeconds <= map.leadSeconds) placed[0].startSeconds = 0;
  // An MP4's chapter track starts at zero whatever it is told, which would move every chapter.
  const lead = placed[0]?.startSeconds ?? 0;
  return lead > 0 ? [{ title: null, startSeconds: 0, endSeconds: lead }, ...placed] : placed;
}
