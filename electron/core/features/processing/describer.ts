import {
  effectsOf,
  labelsOf,
  stagesNeeded,
  type AudioRecipe,
} from '#shared/devices/processing-options.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { formatDuration } from '#shared/format.ts';
import { skipsOf } from '#shared/show-edits.ts';
import { subtractStretches, totalSeconds, type Stretch } from '#shared/time-map.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import type { Stream } from '../../platform/media/probe.ts';
import type { Uses } from '../../platform/services.ts';
import { announcementOf, estimateSeconds } from '../speech/announcement.ts';
import { measureAhead, type Tools } from './audio.ts';
import { ProcessingCache } from './cache.ts';
import { piecesOf } from './edits/pieces.ts';
import { FeedChapters, type FoundChapters } from './feed-chapters.ts';
import { FORMATS } from './formats.ts';
import type { EpisodeFile, Rendition } from './model.ts';
import { Probes } from './probes.ts';
import { chooseRecipe } from './recipe.ts';
import { hasSameAudio, OWN_SPEED_LABEL, recordOf, type Recipe } from './record.ts';
import { render, storedTimeMap, warm, type Job } from './render.ts';
import { spansByChapter, spansByTime, WHOLE, type Span } from './spans.ts';
import { planTags } from './tag-plan.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'secrets' | 'events' | 'workers' | 'http' | 'art'>;

/** Allows for container overhead, and for encoders that exceed their bitrate. */
const SIZE_MARGIN = 1.05;
const TEXT_TAG_BYTES = 16_000;
const JPEG_BYTES_PER_PIXEL = 0.5;

/** Works out which renditions a profile makes of an episode. */
export class Describer {
  readonly #probes: Probes;
  readonly #tools: Tools;
  readonly #feedChapters: FeedChapters;

  constructor(services: Needs) {
    this.#tools = { services, ffmpeg: new Ffmpeg(services), cache: new ProcessingCache(services) };
    this.#probes = new Probes(this.#tools);
    this.#feedChapters = new FeedChapters(services, this.#tools.cache);
  }

  async describe(
    episode: EpisodeFile,
    profile: DeviceProfile,
    signal?: AbortSignal,
  ): Promise<Rendition[] | null> {
    const { facts, source, edits, heardSeconds = 0, language = null } = episode;
    const probe = await this.#probes.of(source, signal);
    const stream = await this.#probes.streamOf(source, signal);
    const splitBy = effectsOf(profile, 'split').by ?? 'none';
    const splitsByFeed = splitBy === 'chapters' && probe.chapters.length < 2;
    const feed: FoundChapters =
      splitsByFeed || edits?.skipChapters.length
        ? await this.#feedChapters.of(facts.id, signal)
        : { chapters: [] };
    const skips =
      edits && stream.seconds
        ? skipsOf(edits, stream.seconds, [probe.chapters, feed.chapters])
        : [];
    const spans =
      splitBy === 'none'
        ? [WHOLE]
        : spansOf(profile, splitBy, stream, splitsByFeed ? feed : probe, skips);
    const pieces = piecesOf(spans, stream.seconds, { skips, heardSeconds });
    const isCut = skips.length > 0 || pieces.some(({ part, resume }) => part ?? resume);
    const original = { ...probe, ...stream, extension: facts.extension };
    const encodes =
      stagesNeeded(profile, original).has('audio') ||
      ((isCut || profile.announce) && !canCut(facts.extension));
    const recipe = encodes ? chooseRecipe(profile, facts.extension, stream) : null;
    const extension = recipe?.extension ?? facts.extension;
    const speed = recipe?.speed ?? 1;
    const format = FORMATS.get(extension);
    const tagFormat = format ? (format.tags === 'id3' ? 'id3' : 'other') : null;

    const renditions = pieces.flatMap((piece): Rendition[] => {
      const { part, span, seconds } = piece;
      const tags = planTags(profile, {
        facts: { ...facts, extension },
        probe,
        part,
        chapterTitle: span.title,
      });
      const announcement = announcementOf(profile, facts, part, language, span.title);
      const leadSeconds = announcement ? estimateSeconds(announcement) : 0;
      const labels = [
        ...labelsOf(profile, { source: original, audio: recipe, part, tags, tagFormat }),
        ...(edits?.deviceSpeed && recipe ? [OWN_SPEED_LABEL] : []),
        ...(skips.length > 0 && (!part || piece.skips.length > 0) ? ['with skips'] : []),
        ...(piece.resume === null ? [] : [`from ${formatDuration(piece.resume)}`]),
        ...(announcement ? ['announced'] : []),
      ];
      if (labels.length === 0) return [];
      const job: Job = {
        episode,
        extension,
        audio:
          recipe || isCut || announcement
            ? {
                source,
                sourceRate: stream.sampleRate,
                sourceSeconds: stream.seconds,
                span,
                skips: piece.gaps,
                announcement,
                extension,
                recipe,
              }
            : null,
        tags,
        chapters: part && splitBy === 'chapters' ? [] : probe.chapters,
        sourceSeconds: stream.seconds,
        needsTimeMap:
          skips.length > 0 || heardSeconds > 0 || announcement !== null || profile.trim_silence,
      };
      const made: Recipe = {
        audio: recipe,
        start: span.start,
        end: span.end,
        tags,
        track: undefined,
        skips: piece.skips.length > 0 ? piece.skips : undefined,
        resume: piece.resume ?? undefined,
        announcement: announcement ?? undefined,
      };
      const coverBytes =
        typeof tags.cover === 'object' ? tags.cover.size ** 2 * JPEG_BYTES_PER_PIXEL : 0;
      const ownCoverBytes = job.audio && tags.cover === 'keep' ? probe.coverBytes : 0;
      const audioBytes =
        estimateBytes(source.size, stream, seconds, recipe) +
        (stream.seconds ? estimateBytes(source.size, stream, leadSeconds * speed, recipe) : 0);
      return [
        {
          part,
          extension,
          processing: (track) => recordOf({ ...made, track }, labels),
          estimatedBytes: Math.ceil(audioBytes + coverBytes + ownCoverBytes + TEXT_TAG_BYTES),
          estimatedSeconds: seconds && leadSeconds + seconds / speed,
          skippedSeconds: totalSeconds(skips),
          timeMap: (mapping) => storedTimeMap(this.#tools, job, mapping),
          hasSameAudio: (stored) => hasSameAudio(made, stored),
          keepsAudio: job.audio === null,
          measure: async (measuring) => {
            if (job.audio) await measureAhead(this.#tools, job.audio, measuring);
          },
          warm: async (warming) => {
            await feed.keep?.();
            await warm(this.#tools, job, warming);
          },
          render: async (track, rendering) => {
            await feed.keep?.();
            return render(this.#tools, job, track, rendering);
          },
        },
      ];
    });
    return renditions.length > 0 ? renditions : null;
  }
}

/** A cut FLAC would keep the whole file's length in its header, and encoding it again is lossless. */
function canCut(extension: string): boolean {
  return FORMATS.has(extension) && extension !== 'flac';
}

function spansOf(
  profile: DeviceProfile,
  by: 'chapters' | 'minutes',
  { seconds }: Stream,
  { chapters }: FoundChapters,
  skips: readonly Stretch[],
): Span[] {
  if (seconds === null) return [WHOLE];
  if (by === 'chapters') return spansByChapter(seconds, chapters);
  // `split_minutes` is playing time, after the skips and the change of speed.
  const kept = subtractStretches([{ startSeconds: 0, endSeconds: seconds }], skips);
  return spansByTime(kept, profile.split_minutes * 60 * profile.speed);
}

function estimateBytes(
  size: number,
  stream: Stream,
  seconds: number | null,
  recipe: AudioRecipe | null,
): number {
  if (seconds === null || stream.seconds === null) return size * (recipe ? 2 : 1);
  if (recipe === null) return Math.min(size, (size * seconds * SIZE_MARGIN) / stream.seconds);
  const bytesPerSecond =
    recipe.kbps === null ? recipe.sampleRate * recipe.channels * 2 : recipe.kbps * 125;
  return (bytesPerSecond * seconds * SIZE_MARGIN) / recipe.speed;
}
