export interface Format {
  muxer: string;
  encoder: string[];
  /** Null if the format takes any sample rate. */
  rates: number[] | null;
  /** The bitrate nearest to the wanted one that the encoder takes. Null for a lossless format. */
  fitKbps: ((wanted: number, rate: number, channels: number) => number) | null;
  /** How tags are written: by Podferry itself, or by ffmpeg, with the cover in one of two ways. */
  tags: 'id3' | 'attached-cover' | 'comment-cover' | 'no-cover';
}

const MPEG_RATES = [8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000];
const MPEG1_KBPS = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBPS = [16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

const clamp = (value: number, min: number, max: number): number =>
  Math.round(Math.min(Math.max(value, min), max));

function mp3Kbps(wanted: number, rate: number): number {
  const max = rate < 16_000 ? 64 : Infinity;
  const steps = (rate < 32_000 ? MPEG2_KBPS : MPEG1_KBPS).filter((step) => step <= max);
  return steps.reduce((a, b) => (Math.abs(b - wanted) <= Math.abs(a - wanted) ? b : a));
}

/** libvorbis refuses a bitrate outside a range that depends on the rate. */
function vorbisKbps(wanted: number, rate: number, channels: number): number {
  const [min, max] = rate < 16_000 ? [16, 32] : rate < 32_000 ? [24, 80] : [32, 160];
  return clamp(wanted, min * channels, max * channels);
}

const AAC: Format = {
  muxer: 'ipod',
  encoder: ['aac', '-aac_coder', 'fast'],
  rates: MPEG_RATES,
  fitKbps: (wanted, rate, channels) => clamp(wanted, 16, (rate * channels * 5) / 1000),
  tags: 'attached-cover',
};
const VORBIS: Format = {
  muxer: 'ogg',
  encoder: ['libvorbis'],
  rates: MPEG_RATES,
  fitKbps: vorbisKbps,
  tags: 'comment-cover',
};

/** What Podferry can write, by extension. */
export const FORMATS: ReadonlyMap<string, Format> = new Map(
  Object.entries<Format>({
    mp3: {
      muxer: 'mp3',
      // LAME's quick search.
      encoder: ['libmp3lame', '-compression_level', '7'],
      rates: MPEG_RATES,
      fitKbps: mp3Kbps,
      tags: 'id3',
    },
    m4a: AAC,
    m4b: AAC,
    aac: { ...AAC, muxer: 'adts', tags: 'id3' },
    ogg: VORBIS,
    oga: VORBIS,
    opus: {
      muxer: 'ogg',
      encoder: ['libopus'],
      rates: [48_000],
      fitKbps: (wanted, _rate, channels) => clamp(wanted, 16, 256 * channels),
      tags: 'comment-cover',
    },
    wma: {
      muxer: 'asf',
      encoder: ['wmav2'],
      rates: MPEG_RATES,
      fitKbps: (wanted) => clamp(wanted, 32, 320),
      tags: 'no-cover',
    },
    flac: {
      muxer: 'flac',
      encoder: ['flac', '-sample_fmt', 's16'],
      rates: null,
      fitKbps: null,
      tags: 'attached-cover',
    },
    wav: { muxer: 'wav', encoder: ['pcm_s16le'], rates: null, fitKbps: null, tags: 'no-cover' },
  }),
);
