import {
  effectsOf,
  labelsOf,
  stagesNeeded,
  type AudioRecipe,
} from '#shared/devices/processing-options.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { Ffmpeg } from '../../platform/media/ffmpeg.ts';
import type { Stream } from '../../platform/media/probe.ts';
import type { Uses } from '../../platform/services.ts';
import type { Tools } from './audio.ts';
import { ProcessingCache } from './cache.ts';
import { FeedChapters, type FoundChapters } from './feed-chapters.ts';
import { FORMATS } from './formats.ts';
import type { EpisodeFile, Rendition } from './model.ts';
import { Probes } from './probes.ts';
import { chooseRecipe } from './recipe.ts';
import { recordOf } from './record.ts';
import { render, warm, type Job } from './render.ts';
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
    const { facts, source } = episode;
    const probe = await this.#probes.of(source, signal);
    const stream = await this.#probes.streamOf(source, signal);
    const splitBy = effectsOf(profile, 'split').by ?? 'none';
    const asksFeed = splitBy === 'chapters' && probe.chapters.length < 2;
    const found: FoundChapters = asksFeed ? await this.#feedChapters.of(facts.id, signal) : probe;
    const spans = splitBy === 'none' ? [WHOLE] : spansOf(profile, splitBy, stream, found);
    const isSplit = spans.length > 1;
    const original = { ...probe, ...stream, extension: facts.extension };
    const encodes =
      stagesNeeded(profile, original).has('audio') || (isSplit && !canCut(facts.extension));
    const recipe = encodes ? chooseRecipe(profile, facts.extension, stream) : null;
    const extension = recipe?.extension ?? facts.extension;
    const format = FORMATS.get(extension);
    const tagFormat = format ? (format.tags === 'id3' ? 'id3' : 'other') : null;

    const renditions = spans.flatMap((span, at): Rendition[] => {
      const part = isSplit ? { number: at + 1, count: spans.length } : null;
      const tags = planTags(profile, {
        facts: { ...facts, extension },
        probe,
        part,
        chapterTitle: span.title,
      });
      const labels = labelsOf(profile, { source: original, audio: recipe, part, tags, tagFormat });
      if (labels.length === 0) return [];
      const job: Job = {
        episode,
        extension,
        audio:
          recipe || isSplit
            ? {
                source,
                sourceRate: stream.sampleRate,
                sourceSeconds: stream.seconds,
                span,
                skips: [],
                announcement: null,
                extension,
                recipe,
              }
            : null,
        tags,
        chapters: isSplit && splitBy === 'chapters' ? [] : probe.chapters,
        sourceSeconds: stream.seconds,
      };
      const seconds = stream.seconds && (span.end ?? stream.seconds) - span.start;
      const coverBytes =
        typeof tags.cover === 'object' ? tags.cover.size ** 2 * JPEG_BYTES_PER_PIXEL : 0;
      const ownCoverBytes = job.audio && tags.cover === 'keep' ? probe.coverBytes : 0;
      const audioBytes = estimateBytes(source.size, stream, seconds, recipe);
      return [
        {
          part,
          extension,
          processing: (track) =>
            recordOf({ audio: recipe, start: span.start, end: span.end, tags, track }, labels),
          estimatedBytes: Math.ceil(audioBytes + coverBytes + ownCoverBytes + TEXT_TAG_BYTES),
          estimatedSeconds: seconds && seconds / (recipe?.speed ?? 1),
          keepsAudio: job.audio === null,
          warm: async (warming) => {
            await found.keep?.();
            await warm(this.#tools, job, warming);
          },
          render: async (track, rendering) => {
            await found.keep?.();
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
): Span[] {
  if (seconds === null) return [WHOLE];
  if (by === 'chapters') return spansByChapter(seconds, chapters);
  // `split_minutes` is playing time, after the change of speed.
  return spansByTime(seconds, profile.split_minutes * 60 * profile.speed);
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
