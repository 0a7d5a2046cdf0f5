import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { Edit } from '#shared/sampler/pack.ts';
import { toFailure } from '../../../platform/failure.ts';
import { input, output, tempoFilters, type Ffmpeg } from '../../../platform/media/ffmpeg.ts';
import { exactSeek } from '../exact-seek.ts';
import type { Pcm } from './pcm.ts';

/** Starting ffmpeg costs more than a short file does. Windows' command line sets the limit. */
const BATCH_SIZE = process.platform === 'win32' ? 32 : 64;
/** A WAV's header says all; probing its audio takes longer than converting it. A file that fails gets the probe. */
const NO_PROBE = ['-probesize', '32'];
const LARGE_BYTES = 3_000_000;

/** ffmpeg's own mixing would turn mono down by 3 dB. */
const TO_STEREO = 'pan=stereo|FL<FL+FC+BL+SL|FR<FR+FC+BR+SR';

export interface Decoding {
  source: string;
  edit: Edit;
  pcm: Pcm;
}

/** Cuts, converts and retunes each source into its PCM file. Returns what went wrong with which. */
export async function decodeAll(
  ffmpeg: Ffmpeg,
  decodings: readonly Decoding[],
  { signal, onDecoded }: { signal: AbortSignal; onDecoded: (count: number) => void },
): Promise<Map<Decoding, unknown>> {
  const failures = new Map<Decoding, unknown>();
  async function decode(batch: readonly Decoding[]): Promise<void> {
    const [only] = batch as [Decoding];
    const inputs = batch.flatMap((each) => [
      ...(batch.length > 1 && /\.wav$/i.test(each.source) ? NO_PROBE : []),
      ...seekOf(each).options,
      ...input(each.source),
    ]);
    try {
      const subject = path.basename(only.source);
      await ffmpeg.run([...inputs, ...batch.flatMap(outputOf)], { signal, subject });
      onDecoded(batch.length);
    } catch (error) {
      if (signal.aborted) return;
      const affectsAll = ['invalid-config', 'internal'].includes(toFailure(error).code);
      const middle = batch.length >> 1;
      if (batch.length === 1 || affectsAll) for (const each of batch) failures.set(each, error);
      // One bad file fails the whole call, so halves are tried until it is alone.
      else await Promise.all([batch.slice(0, middle), batch.slice(middle)].map(decode));
    }
  }
  await ffmpeg.find();
  const stats = await Promise.all(decodings.map(({ source }) => stat(source).catch(() => null)));
  const isLarge = stats.map((each) => (each?.size ?? 0) >= LARGE_BYTES);
  const small = decodings.filter((_, at) => !isLarge[at]);
  const batchCount = Math.ceil(small.length / BATCH_SIZE);
  const batches = [
    ...Map.groupBy(small, (_, at) => at % batchCount).values(),
    ...decodings.filter((_, at) => isLarge[at]).map((each) => [each]),
  ];
  await Promise.all(batches.map(decode));
  signal.throwIfAborted();
  return failures;
}

function seekOf({ edit: { from, to }, pcm }: Decoding): ReturnType<typeof exactSeek> {
  const { sampleRate } = pcm;
  const frameAt = (seconds: number): number => Math.round(seconds * sampleRate);
  return exactSeek(frameAt(from), to === null ? null : frameAt(to), sampleRate);
}

function outputOf(decoding: Decoding, index: number): string[] {
  const { edit, pcm } = decoding;
  const { sampleRate, channels, file } = pcm;
  const retunedRate = Math.round(sampleRate * 2 ** (edit.semitones / 12));
  const filters = [
    ...(channels === 2 ? ['aformat=sample_fmts=flt', TO_STEREO] : []),
    // So that stereo does not clip in mono.
    `aresample=${sampleRate}:rematrix_maxval=1`,
    `aformat=sample_fmts=flt:channel_layouts=${channels === 1 ? 'mono' : 'stereo'}`,
    ...seekOf(decoding).filters,
    ...(retunedRate === sampleRate ? [] : [`asetrate=${retunedRate}`, `aresample=${sampleRate}`]),
    ...tempoFilters((edit.tempo * sampleRate) / retunedRate),
  ];
  const stream = ['-map', `${index}:a:0`, '-af', filters.join(',')];
  return [...stream, '-flush_packets', '0', ...output(file, 'f32le')];
}
