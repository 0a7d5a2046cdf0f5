import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { digestOf } from '../../../features/processing/cache.ts';
import { Config } from '../../../platform/config/config.ts';
import { ifPresent } from '../../../platform/failure.ts';
import { onUserDisk, userDisk } from '../../../platform/files/user-disk.ts';
import { withBytes } from '../../../platform/media/byte-source.ts';
import { Ffmpeg, isRaw, RAW_RATE } from '../../../platform/media/ffmpeg.ts';
import { mp3Rate } from '../../../platform/media/mpeg/audio-bounds.ts';
import { probeWithFfmpeg } from '../../../platform/media/probe-ffmpeg.ts';
import type { Uses } from '../../../platform/services.ts';
import { storedPath } from '../../../store/files.ts';
import { downloadLength } from '../../../store/lengths.ts';
import type { Sound } from './decode.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'workers'>;
const MAX_OPEN = 500;

const opened = new WeakMap<Config, Map<string, Sound>>();
/** Keyed by version, so that concurrent requests share one probe. */
const describing = new Map<string, Promise<Sound>>();

export async function versionOf(file: string): Promise<{ version: string; bytes: number }> {
  const stats = await ifPresent(userDisk.stat(file));
  if (!stats?.isFile()) throw new AppError('not-found', `${path.basename(file)} is not there.`);
  const { size, mtimeMs, ctimeMs } = stats;
  return { version: digestOf([file, size, mtimeMs, ctimeMs]), bytes: size };
}

export async function describeSound(services: Needs, file: string): Promise<Sound> {
  const { version, bytes } = await versionOf(file);
  if (isRaw(file)) return { file, version, sampleRate: RAW_RATE, seconds: bytes / 2 / RAW_RATE };
  const stored = storedPath(services.config.downloadFolder, file);
  const known = downloadLength(services.db, stored, bytes);
  // Starting ffmpeg would take half the time until a waveform shows.
  const rate = known && /\.mp3$/i.test(file) ? await withBytes(file, mp3Rate, onUserDisk) : null;
  if (rate) return { file, version, sampleRate: rate, seconds: known };
  const ffmpeg = new Ffmpeg(services);
  const { sampleRate, seconds } = await probeWithFfmpeg(ffmpeg, file, undefined, true);
  // ffmpeg's figure is an MP3's header, or a guess from its size.
  const isFramed = /\.(mp[23]|aac)$/i.test(file);
  const counted = isFramed
    ? (known ?? (await services.workers.run('countSeconds', { file })))
    : null;
  return { file, version, sampleRate, seconds: counted ?? seconds };
}

/** Returns a key for the file. The window uses the key, and never a path. */
export async function openSound(
  services: Needs,
  file: string,
): Promise<{ key: string; sound: Sound }> {
  const sounds = opened.get(services.config) ?? new Map<string, Sound>();
  opened.set(services.config, sounds);
  const { version } = await versionOf(file);
  for (const [key, sound] of sounds) if (sound.version === version) return { key, sound };
  const looking =
    describing.get(version) ??
    describeSound(services, file).finally(() => describing.delete(version));
  describing.set(version, looking);
  const sound = await looking;
  const key = randomUUID();
  const [oldest] = sounds.keys();
  if (oldest !== undefined && sounds.size >= MAX_OPEN) sounds.delete(oldest);
  sounds.set(key, sound);
  return { key, sound };
}

export function soundOf(services: Uses<'config'>, key: string): Sound {
  const sound = opened.get(services.config)?.get(key);
  if (!sound) throw new AppError('not-found', 'This sound is no longer open. Open it again.');
  return sound;
}
