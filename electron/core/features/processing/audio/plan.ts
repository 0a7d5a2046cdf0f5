import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { mergeStretches, subtractStretches, type Stretch } from '#shared/time-map.ts';
import type { Levelling, Silence } from '../../../platform/media/measure.ts';
import { frameSamples } from '../../../platform/media/mpeg/layer3.ts';
import { probeWithFfmpeg } from '../../../platform/media/probe-ffmpeg.ts';
import type { AudioJob, Tools } from '../audio.ts';
import { recipeLike } from '../recipe.ts';
import { analyse } from './analysis.ts';
import { leadOf } from './lead.ts';

/** Kept at each end of a silence, so that no word is clipped and a pause is still a pause. */
const MARGIN_SECONDS = 0.2;
/** Less than this between two cuts, or between a cut and the end, would only be a blip. */
const MIN_KEPT_SECONDS = 0.06;
/** Stands for the end of a source whose length is not known. */
const UNKNOWN_END_SECONDS = 1e7;

interface KeptStretch extends Stretch {
  /** Whether it borders on a cut. The edges between parts are no cuts, and stay as they are. */
  fadesIn: boolean;
  fadesOut: boolean;
  /** Whether it runs to the source's end, wherever that turns out to be. */
  isOpen: boolean;
}

/** What a file is made of. Both the file and its time map come from this. */
export interface Plan {
  recipe: AudioRecipe;
  levelling: Levelling | null;
  /** PCM in the recipe's format. Empty without an announcement. */
  lead: Buffer;
  kept: KeptStretch[];
}

export function spanOf({ span, sourceSeconds }: AudioJob): Stretch {
  return { startSeconds: span.start, endSeconds: span.end ?? sourceSeconds ?? UNKNOWN_END_SECONDS };
}

/** An MP3 that is only cut or announced keeps its frames. */
export function keepsFrames({ recipe, extension }: AudioJob): boolean {
  return recipe === null && extension === 'mp3';
}

export async function planAudio(tools: Tools, job: AudioJob, signal: AbortSignal): Promise<Plan> {
  const recipe = await recipeOf(tools, job, signal);
  const found = await analyse(tools, job, recipe, signal);
  const lead = job.announcement
    ? await leadOf(tools, job.announcement, { recipe, found }, signal)
    : Buffer.alloc(0);
  const whole = spanOf(job);
  const exact = keptOf(whole, job.skips, found.silences);
  const step = (keepsFrames(job) ? frameSamples(recipe.sampleRate) : 1) / recipe.sampleRate;
  const round = (seconds: number): number => Math.round(seconds / step) * step;
  const [start, end] = [round(whole.startSeconds), round(whole.endSeconds)];
  const rounded = exact.map(({ startSeconds, endSeconds }) => ({
    startSeconds: round(startSeconds),
    endSeconds: round(endSeconds),
  }));
  const kept = mergeStretches(rounded).map((each) => ({
    ...each,
    fadesIn: each.startSeconds > start || lead.length > 0,
    fadesOut: each.endSeconds < end,
    isOpen: each.endSeconds === end && job.span.end === null,
  }));
  return { recipe, levelling: found.levelling, lead, kept };
}

/** Neither trimming nor dropping blips may take away all that the skips leave. */
function keptOf(
  whole: Stretch,
  skips: readonly Stretch[],
  silences: readonly Silence[],
): Stretch[] {
  const unskipped = subtractStretches([whole], skips);
  const kept = subtractStretches(
    unskipped,
    silences.map((each) => trimmed(each, whole)),
  ).filter(({ startSeconds, endSeconds }) => endSeconds - startSeconds >= MIN_KEPT_SECONDS);
  return kept.length > 0 ? kept : unskipped;
}

/** `silenceremove` differs between ffmpeg's versions, and does not tell what it took out. */
function trimmed({ start, end }: Silence, whole: Stretch): Stretch {
  return {
    startSeconds: Math.max(start, whole.startSeconds) + MARGIN_SECONDS,
    endSeconds: Math.min(end ?? Infinity, whole.endSeconds) - MARGIN_SECONDS,
  };
}

/** The job's recipe, or else one that keeps the source's format. */
export async function recipeOf(
  { services, ffmpeg }: Tools,
  { source: { file }, extension, recipe }: AudioJob,
  signal: AbortSignal,
): Promise<AudioRecipe> {
  if (recipe) return recipe;
  const { stream } = await services.workers.run('probeFile', { file }, signal);
  return recipeLike(extension, stream ?? (await probeWithFfmpeg(ffmpeg, file, signal)));
}
