import { effectsOf, type AudioRecipe, type Effects } from '#shared/devices/processing-options.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import { AppError } from '#shared/errors.ts';
import { clamp } from '#shared/numbers.ts';
import type { Stream } from '../../platform/media/probe.ts';
import { FORMATS, type Format } from './formats.ts';

const MIN_KBPS_PER_CHANNEL = 32;
const DEFAULT_KBPS_PER_CHANNEL = 64;
const MAX_KBPS_PER_CHANNEL = 96;

/** Keeps the source's format and sample rate if the player accepts them. */
export function chooseRecipe(profile: DeviceProfile, source: string, stream: Stream): AudioRecipe {
  const { formats, rates: accepted, ...effects } = effectsOf(profile, 'audio');
  const { extension, format, rates } = chooseFormat(profile, source, { formats, rates: accepted });
  const sampleRate =
    rates?.find((rate) => rate >= stream.sampleRate) ?? rates?.at(-1) ?? stream.sampleRate;
  const channels = effects.channels ?? Math.min(stream.channels, 2);
  const wanted = profile.bitrate_kbps ?? kbpsPerChannel(stream, extension !== source) * channels;
  // Cache keys and released manifests hold digests of these fields, in this order.
  return {
    extension,
    sampleRate,
    channels,
    kbps: format.fitKbps?.(wanted, sampleRate, channels) ?? null,
    speed: 1,
    lufs: null,
    trimSilence: false,
    ...effects,
  };
}

/** Encodes a source as it was, for a cut that cannot be made by copying. */
export function recipeLike(extension: string, stream: Stream): AudioRecipe {
  const { rates, fitKbps } = formatOf(extension);
  const sampleRate =
    rates?.find((rate) => rate >= stream.sampleRate) ?? rates?.at(-1) ?? stream.sampleRate;
  const channels = Math.min(stream.channels, 2);
  const kbps = fitKbps?.(kbpsPerChannel(stream, false) * channels, sampleRate, channels) ?? null;
  return { extension, sampleRate, channels, kbps, speed: 1, lufs: null, trimSilence: false };
}

function chooseFormat(
  { name }: DeviceProfile,
  source: string,
  { formats, rates: accepted }: Effects['audio'],
): { extension: string; format: Format; rates: number[] | null } {
  const candidates = [source, ...(formats ?? FORMATS.keys())].filter(
    (extension) => (formats?.includes(extension) ?? true) && FORMATS.has(extension),
  );
  for (const extension of candidates) {
    const format = formatOf(extension);
    const rates = accepted?.filter((rate) => format.rates?.includes(rate) ?? true) ?? format.rates;
    if (rates?.length === 0) continue;
    return { extension, format, rates: rates && [...rates].sort((a, b) => a - b) };
  }
  const problem =
    candidates.length === 0
      ? `no format that Podferry can write. Add one of ${[...FORMATS.keys()].join(', ')}`
      : `no sample rate at which ${[...new Set(candidates)].join(' or ')} can be written`;
  throw new AppError('invalid-profile', `The profile "${name}" accepts ${problem}.`);
}

export function formatOf(extension: string): Format {
  const format = FORMATS.get(extension);
  if (format) return format;
  throw new AppError('unsupported', `Podferry cannot write ${extension} files.`);
}

/** A conversion gets 50% more than the source has, because its codec is usually older. */
function kbpsPerChannel({ lossyKbps, channels }: Stream, converts: boolean): number {
  if (lossyKbps === null) return DEFAULT_KBPS_PER_CHANNEL;
  const share = (lossyKbps / channels) * (converts ? 1.5 : 1);
  return clamp(share, MIN_KBPS_PER_CHANNEL, MAX_KBPS_PER_CHANNEL);
}
