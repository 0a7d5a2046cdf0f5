import { SAME_LENGTH_SECONDS } from '../../platform/media/audio-length.ts';
import type { Probe, Stream } from '../../platform/media/probe.ts';
import { probeWithFfmpeg } from '../../platform/media/probe-ffmpeg.ts';
import { lengthOf } from '../local-files/lengths.ts';
import type { Tools } from './audio.ts';
import type { EpisodeFile } from './model.ts';
import { SharedWork } from './shared-work.ts';

const MAX_REMEMBERED = 20_000;

type Source = EpisodeFile['source'];

/** Caches each source's probe by the source's hash. */
export class Probes {
  readonly #tools: Tools;
  readonly #known = new Map<string, Probe>();
  readonly #reading = new SharedWork<Probe>();

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  async of({ file, hash }: Source, signal?: AbortSignal): Promise<Probe> {
    const read = (shared: AbortSignal): Promise<Probe> =>
      this.#tools.services.workers.run('probeFile', { file }, shared);
    const probe =
      this.#known.get(hash) ?? (await this.#reading.use(hash, read, (found) => found, signal));
    if (this.#known.size >= MAX_REMEMBERED) this.#known.clear();
    this.#known.set(hash, probe);
    return probe;
  }

  /** The audio stream, with its measured length. Runs ffmpeg if the headers are not enough. */
  async streamOf(source: Source, signal?: AbortSignal): Promise<Stream> {
    const probe = await this.of(source, signal);
    const { services, ffmpeg } = this.#tools;
    const stream = (probe.stream ??= await probeWithFfmpeg(ffmpeg, source.file, signal));
    const seconds = await lengthOf(services, source, signal);
    // A nearly right header is kept, so that copies already split by it keep their parts.
    const isRight =
      seconds === null || Math.abs(seconds - (stream.seconds ?? Infinity)) <= SAME_LENGTH_SECONDS;
    return isRight ? stream : { ...stream, seconds };
  }
}
