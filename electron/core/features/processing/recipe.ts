import { AppError } from '#shared/errors.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { Stream } from '../../platform/media/probe.ts';
import { FORMATS, type Format } from './formats.ts';

const MIN_KBPS_PER_CHANNEL = 32;
const USUAL_KBPS_A_CHANNEL = 64;
const MAX_KBPS_PER_CHANNEL = 96;

/** All that decides how audio is encoded. */
export interface Recipe {
  extension: string;
  sampleRate: number;
  channels: number;
  /** Null for a lossless format. */
  kbps: number | null;
  speed: number;
  lufs: number | null;
  trimSilence: boolean;
}

function acceptsFormat({ accepted_formats }: DeviceProfile, extension: string): boolean {
  return accepted_formats?.includes(extension) ?? true;
}

export function needsEncoding(profile: DeviceProfile, extension: string, stream: Stream): boolean {
  return (
    !acceptsFormat(profile, extension) ||
    profile.accepted_sample_rates?.includes(stream.sampleRate) === false ||
    (profile.mono && stream.channels > 1) ||
    profile.speed !== 1 ||
    profile.loudness_lufs !== null ||
    profile.trim_silence
  );
}

/** Keeps the source's format and rate where the player takes them. */
export function chooseRecipe(profile: DeviceProfile, source: string, stream: Stream): Recipe {
  const { extension, format, rates } = chooseFormat(profile, source);
  const sampleRate =
    rates?.find((rate) => rate >= stream.sampleRate) ?? rates?.at(-1) ?? stream.sampleRate;
  const channels = profile.mono ? 1 : Math.min(stream.channels, 2);
  const wanted = profile.bitrate_kbps ?? sensibleKbps(stream, extension !== source) * channels;
  return {
    extension,
    sampleRate,
    channels,
    kbps: format.fitKbps?.(wanted, sampleRate, channels) ?? null,
    speed: profile.speed,
    lufs: profile.loudness_lufs,
    trimSilence: profile.trim_silence,
  };
}

function chooseFormat(
  profile: DeviceProfile,
  source: string,
): { extension: string; format: Format; rates: number[] | null } {
  const { accepted_formats: formats, accepted_sample_rates: accepted, name } = profile;
  const candidates = [source, ...(formats ?? FORMATS.keys())].filter(
    (extension) => acceptsFormat(profile, extension) && FORMATS.has(extension),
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

/** For each channel. Another codec gets half as much again, since it is most often an older one. */
function sensibleKbps({ lossyKbps, channels }: Stream, converts: boolean): number {
  if (lossyKbps === null) return USUAL_KBPS_A_CHANNEL;
  const share = (lossyKbps / channels) * (converts ? 1.5 : 1);
  return Math.min(Math.max(share, MIN_KBPS_PER_CHANNEL), MAX_KBPS_PER_CHANNEL);
}

/** For people: what differs from the source. */
export function recipeWords(recipe: Recipe, source: string, stream: Stream): string[] {
  return [
    recipe.extension !== source && `to ${recipe.extension.toUpperCase()}`,
    recipe.sampleRate !== stream.sampleRate && `${recipe.sampleRate / 1000} kHz`,
    recipe.channels === 1 && stream.channels > 1 && 'mono',
    recipe.speed !== 1 && `${recipe.speed}× speed`,
    recipe.lufs !== null && `${recipe.lufs} LUFS`,
    recipe.trimSilence && 'silence trimmed',
  ].filter((word) => word !== false);
}
