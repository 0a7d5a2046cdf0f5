import { availableParallelism } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import PQueue from 'p-queue';
import { AppError, messageOf } from '#shared/errors.ts';
import { cancelled } from '../failure.ts';
import { acquireSlot } from '../jobs/acquire-slot.ts';
import { startProgram, type Program } from '../jobs/start-program.ts';
import type { Uses } from '../services.ts';
import { findFfmpeg, type FfmpegBinary } from './ffmpeg-binary.ts';

/** No playlists or scripts, which would make ffmpeg open other files. */
const READERS = {
  audio: 'mp3,aac,mov,ogg,flac,wav,w64,aiff,caf,asf,matroska',
  image: 'jpeg_pipe,mjpeg,png_pipe,apng,webp_pipe,bmp_pipe,gif,gif_pipe',
  metadata: 'ffmetadata',
};
const COMMON = ['-hide_banner', '-nostdin', '-nostats', '-y'];
const KEPT_LOG_LINES = 12;
const VERSION_TIMEOUT_MS = 10_000;
const PROGRESS_LINE = /^[a-z_\d]+=/;
const UNREADABLE =
  /Invalid data found|not on whitelist|matches no streams|does not contain any stream|could not find codec parameters|Failed to (read frame size|find two)|moov atom not found|End of file/i;

/** For the whole process. */
const children = new PQueue({ concurrency: Math.max(2, availableParallelism()) });

/** Gives bytes piece by piece, and waits for each to be taken. */
export type Feed = (write: (bytes: Buffer) => Promise<void>) => Promise<void>;

export interface RunOptions {
  /** Ends the child. The call rejects only once it is gone, so its files can be removed. */
  signal?: AbortSignal;
  /** What the input is called in an error. */
  subject?: string;
  /** Takes what is written to `pipe:1`, which waits for it. Returning early ends the child. */
  read?: (stdout: AsyncIterable<Buffer>) => Promise<void>;
  /** Gives what is read from `pipe:0`. Not together with `read`. */
  feed?: Feed;
  /** Seconds of output so far. */
  onProgress?: (seconds: number) => void;
  /** Each line of the log, where filters report what they measured. */
  onLog?: (line: string) => void;
  /** Skips the queue, for work that a person is waiting for. */
  urgent?: boolean;
}

/** A `.raw` file has no header, and is taken to be as Radio Music has them: 16-bit mono. */
export const RAW_RATE = 44_100;
export const isRaw = (file: string): boolean => /\.raw$/i.test(file);

/** Changes the speed and keeps the pitch. Beyond a factor of two, one atempo skips samples. */
export function tempoFilters(factor: number): string[] {
  const steps = Math.ceil(Math.abs(Math.log2(factor)));
  return Array.from({ length: steps }, () => `atempo=${factor ** (1 / steps)}`);
}

/** The arguments that open a local file. Its name cannot pass for an option or a protocol. */
export function input(file: string, kind: keyof typeof READERS = 'audio'): string[] {
  const format = isRaw(file)
    ? ['-f', 's16le', '-ar', String(RAW_RATE), '-ac', '1']
    : ['-format_whitelist', READERS[kind]];
  return ['-protocol_whitelist', 'file', ...format, '-i', `file:${path.resolve(file)}`];
}

export function output(file: string, format: string): string[] {
  return ['-f', format, `file:${path.resolve(file)}`];
}

/** Everything that runs ffmpeg goes through here. */
export class Ffmpeg {
  readonly #services: Uses<'home' | 'config'>;

  constructor(services: Uses<'home' | 'config'>) {
    this.#services = services;
  }

  find(): Promise<FfmpegBinary> {
    const { config, home } = this.#services;
    return findFfmpeg(config.values.ffmpeg_path, home.folder);
  }

  async version(): Promise<string> {
    let banner = '';
    const read: RunOptions['read'] = async (stdout) => void (banner = await text(stdout));
    const signal = AbortSignal.timeout(VERSION_TIMEOUT_MS);
    const { path: program } = await this.find();
    await runChild(program, ['-version'], { read, signal }).catch(() => undefined);
    const [, version] = /^ffmpeg version (\S+)/.exec(banner) ?? [];
    if (version !== undefined) return version;
    throw new AppError('invalid-config', `${program} does not answer as ffmpeg does.`);
  }

  /** Name files with `input` and `output`. */
  async run(args: readonly string[], options: RunOptions = {}): Promise<void> {
    const { path: program } = await this.find();
    const level = ['-loglevel', options.onLog ? 'info' : 'error'];
    const progress = options.onProgress ? ['-progress', 'pipe:2'] : [];
    const releaseSlot = options.urgent ? null : await acquireSlot(children, options.signal);
    try {
      await runChild(program, [...COMMON, ...level, ...progress, ...args], options);
    } finally {
      releaseSlot?.();
    }
  }
}

async function runChild(program: string, args: string[], options: RunOptions): Promise<void> {
  const { signal, read, feed, onLog, onProgress } = options;
  const env = { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
  const child = await startProgram(program, args, {
    env,
    stdio: [feed ? 'pipe' : 'ignore', 'pipe', 'pipe'],
  });
  const { kill, ended } = child;
  if (signal?.aborted) kill();
  signal?.addEventListener('abort', kill);
  const log: string[] = [];
  createInterface({ input: child.stderr }).on('line', (line) => {
    if (onProgress && PROGRESS_LINE.test(line)) {
      // Microseconds, despite the name.
      if (/^out_time_ms=\d+$/.test(line)) onProgress(Number(line.split('=')[1]) / 1e6);
      return;
    }
    onLog?.(line);
    if (log.push(line) > KEPT_LOG_LINES) log.shift();
  });
  try {
    if (read) await read(child.stdout);
    else child.stdout.resume();
    if (feed) await feedInput(child, feed);
    const leftEarly = read !== undefined && !child.stdout.readableEnded;
    if (leftEarly) {
      child.stdout.destroy();
      kill();
    }
    const end = await ended;
    if (signal?.aborted) throw cancelled();
    if (end instanceof Error) {
      throw new AppError('unsupported', `${program} could not be started: ${messageOf(end)}`);
    }
    if (end !== 0 && !leftEarly) throw explain(log, options.subject ?? 'the file');
  } catch (error) {
    child.stdout.destroy();
    kill();
    await ended;
    throw signal?.aborted ? cancelled() : error;
  } finally {
    signal?.removeEventListener('abort', kill);
  }
}

/** A child that stops reading ends the feed quietly, because its own log says why. */
async function feedInput({ stdin, ended }: Program, feed: Feed): Promise<void> {
  const stopped = new AppError('cancelled', 'ffmpeg stopped reading.');
  let hasEnded = false;
  let failWrite: ((error: Error) => void) | undefined;
  stdin?.on('error', () => undefined);
  void ended.then(() => {
    hasEnded = true;
    failWrite?.(stopped);
  });
  const write = (bytes: Buffer): Promise<void> =>
    new Promise<void>((resolve, reject) => {
      failWrite = reject;
      if (hasEnded) reject(stopped);
      else stdin?.write(bytes, (error) => (error ? reject(stopped) : resolve()));
    });
  await feed(write).catch((error: unknown) => {
    if (error !== stopped) throw error;
  });
  stdin?.end();
}

function explain(log: string[], subject: string): AppError {
  const all = log.join('\n');
  const failure = (code: AppError['code'], message: string): AppError =>
    new AppError(code, message, { cause: all });
  if (/No space left|quota exceeded/i.test(all)) {
    return failure('disk', `The disk ran full while ffmpeg worked on ${subject}.`);
  }
  const [, refusal] = /(No such file or directory|Permission denied|Read-only)/.exec(all) ?? [];
  if (refusal) return failure('disk', `ffmpeg could not work on ${subject}: ${refusal}.`);
  const [, lacking] = /(?:Unknown encoder|No such filter:) '(\w+)'/.exec(all) ?? [];
  if (lacking) {
    return failure('unsupported', `This ffmpeg lacks ${lacking}. Choose another in the settings.`);
  }
  if (UNREADABLE.test(all)) {
    return failure('not-audio', `ffmpeg cannot read ${subject}: it is damaged or of another kind.`);
  }
  const last = log.findLast((line) => /\S/.test(line) && !line.includes('Conversion failed'));
  const reason = last?.replace(/^\[[^\]]*\] */, '').slice(0, 200) ?? 'it gave no reason';
  return failure('unsupported', `ffmpeg failed on ${subject}: ${reason}`);
}
