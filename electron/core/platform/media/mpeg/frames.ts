/** Bit rates in kbit/s by their index, from 1. */
const BIT_RATES = {
  mpeg1Layer2: [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  mpeg1Layer3: [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  mpeg2: [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [44_100, 48_000, 32_000];
/** By the version bits: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const SAMPLE_RATE_DIVISORS = [4, undefined, 2, 1];
const ADTS_SAMPLE_RATES = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000,
  7350,
];
const ADTS_HEADER_BYTES = 7;
/** One frame header can occur by chance in any data, but this many in a row cannot. */
const MIN_RUN_FRAMES = 4;

/** The length of the MP3, MP2 or ADTS frame at an offset, or null if none starts there. */
export function frameLength(bytes: Buffer, at: number): number | null {
  if (at + 6 > bytes.length || bytes[at] !== 0xff) return null;
  const header = bytes.readUInt32BE(at);
  if (((header >>> 16) & 0xf6) === 0xf0) {
    const length = (bytes.readUIntBE(at + 3, 3) >>> 5) & 0x1fff;
    return length > ADTS_HEADER_BYTES ? length : null;
  }
  const divisor = SAMPLE_RATE_DIVISORS[(header >>> 19) & 3];
  const layer = 4 - ((header >>> 17) & 3);
  if (header >>> 21 !== 0x7ff || divisor === undefined || (layer !== 2 && layer !== 3)) return null;
  const mpeg1Rates = layer === 3 ? BIT_RATES.mpeg1Layer3 : BIT_RATES.mpeg1Layer2;
  const bitRate = (divisor === 1 ? mpeg1Rates : BIT_RATES.mpeg2)[((header >>> 12) & 15) - 1];
  const sampleRate = SAMPLE_RATES[(header >>> 10) & 3];
  if (bitRate === undefined || sampleRate === undefined) return null;
  const samples = layer === 3 && divisor > 1 ? 576 : 1152;
  return Math.floor((samples * bitRate * 125 * divisor) / sampleRate) + ((header >>> 9) & 1);
}

/** How long the frame at an offset plays. It must be a whole one. */
export function frameSeconds(bytes: Buffer, at: number): number {
  const header = bytes.readUInt32BE(at);
  if (((header >>> 16) & 0xf6) === 0xf0) {
    const blocks = (bytes.readUInt8(at + 6) & 3) + 1;
    return (blocks * 1024) / (ADTS_SAMPLE_RATES[(header >>> 10) & 15] ?? Infinity);
  }
  const divisor = SAMPLE_RATE_DIVISORS[(header >>> 19) & 3] ?? 1;
  const samples = ((header >>> 17) & 3) === 1 && divisor > 1 ? 576 : 1152;
  return (samples * divisor) / (SAMPLE_RATES[(header >>> 10) & 3] ?? Infinity);
}

/** Where the first run of frames starts, or null. */
export function findFrames(bytes: Buffer): number | null {
  for (let at = bytes.indexOf(0xff); at !== -1; at = bytes.indexOf(0xff, at + 1)) {
    if (startsRun(bytes, at)) return at;
  }
  return null;
}

export function startsRun(bytes: Buffer, start: number): boolean {
  let at = start;
  for (let count = 0; count < MIN_RUN_FRAMES; count += 1) {
    const length = frameLength(bytes, at);
    // The second byte holds the version and the layer; its last bit may vary.
    if (length === null || (bytes.readUInt8(at + 1) ^ bytes.readUInt8(start + 1)) > 1) return false;
    at += length;
  }
  return true;
}
