import { readFile, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { AudioRecipe } from '#shared/devices/processing-options.ts';
import { input } from '../../../platform/media/ffmpeg.ts';
import { levellingFilters, measure, planLevelling } from '../../../platform/media/measure.ts';
import { frameSamples } from '../../../platform/media/mpeg/layer3.ts';
import type { Announcement } from '../../speech/announcement.ts';
import { speak } from '../../speech/speak.ts';
import type { Tools } from '../audio.ts';
import type { Entry } from '../cache.ts';
import type { Analysis } from './analysis.ts';
import { bytesPerSample, shaping } from './pcm.ts';

/** Between the announcement and the episode. */
const PAUSE_SECONDS = 0.5;
/** For an episode with nothing to hear. */
const USUAL_LUFS = -18;

/**
 * The announcement at the loudness that the episode will have, and the pause after it, as PCM.
 * It fills whole MP3 frames, so that the episode's own frames can follow it.
 */
export function leadOf(
  { services, ffmpeg, cache }: Tools,
  announcement: Announcement,
  { recipe, found }: { recipe: AudioRecipe; found: Analysis },
  signal: AbortSignal,
): Promise<Buffer> {
  const before = shaping(recipe);
  const raised = (found.lufs ?? 0) + (found.levelling?.gainDb ?? 0);
  const targetLufs =
    found.lufs === null ? (recipe.lufs ?? USUAL_LUFS) : Math.min(raised, recipe.lufs ?? raised);
  const entry: Entry = {
    key: ['lead', announcement, before, targetLufs],
    extension: 'pcm',
    async make(target, shared) {
      const wav = `${target}.wav`;
      await speak(services, announcement, wav, shared);
      const options = { before, format: recipe, signal: shared };
      const levelling = planLevelling(
        await measure({ ffmpeg, services }, wav, options),
        targetLufs,
      );
      const filters = [...before, ...(levelling ? levellingFilters(levelling) : [])];
      let voice: Buffer = Buffer.alloc(0);
      await ffmpeg.run([...input(wav), '-af', filters.join(','), '-f', 's16le', 'pipe:1'], {
        signal: shared,
        subject: 'the announcement',
        read: async (stdout) => void (voice = await buffer(stdout)),
      });
      const frameBytes = frameSamples(recipe.sampleRate) * bytesPerSample(recipe);
      const pauseBytes = PAUSE_SECONDS * recipe.sampleRate * bytesPerSample(recipe);
      const frames = Math.ceil((voice.length + pauseBytes) / frameBytes);
      await writeFile(target, Buffer.concat([voice], frames * frameBytes));
    },
  };
  return cache.use(entry, (file) => readFile(file), signal);
}
