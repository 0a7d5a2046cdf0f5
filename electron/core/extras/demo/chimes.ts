/** MPEG-2 layer III, 16 kbit/s, 16 kHz, mono. */
const HEADER = [0xff, 0xf3, 0x28, 0xc0];
const FRAME_BYTES = 72;
const FRAME_SECONDS = 576 / 16_000;
/** Spectral lines are 13.9 Hz apart, so these make a pentatonic scale from 333 Hz. */
const SCALE = [24, 27, 32, 36, 40, 48, 54];
const FRAMES_PER_NOTE = 14;
/** A step of gain is 1.5 dB, and 210 is about full scale. */
const LOUDEST_GAIN = 198;

/**
 * A tune as a real MP3. An MP3 frame stores a spectrum, so a note needs no encoder: it is one
 * spectral line whose gain falls from frame to frame.
 */
export function chimesMp3(seed: number, seconds: number): Buffer {
  const notes = SCALE.map((line) =>
    Buffer.concat(
      Array.from({ length: FRAMES_PER_NOTE }, (_, age) => frame(line, LOUDEST_GAIN - age)),
    ),
  );
  let state = seed + 1;
  let degree = 2;
  const tune = Array.from({ length: Math.round(seconds / FRAME_SECONDS / FRAMES_PER_NOTE) }, () => {
    state = (state * 48_271) % 2_147_483_647;
    degree = (degree + (state % 5) - 2 + SCALE.length) % SCALE.length;
    return notes[degree] as Buffer;
  });
  return Buffer.concat(tune);
}

export function chimesBytes(seconds: number): number {
  return Math.round(seconds / FRAME_SECONDS / FRAMES_PER_NOTE) * FRAMES_PER_NOTE * FRAME_BYTES;
}

function frame(line: number, gain: number): Buffer {
  const bits = (value: number, width: number): string => value.toString(2).padStart(width, '0');
  // Huffman table B codes four lines of 0 or 1 as their inverted bits; a sign bit follows each 1.
  const spectrum = `${'1111'.repeat(Math.floor(line / 4))}${bits(15 - (8 >> (line % 4)), 4)}0`;
  const sideInfo = [
    bits(0, 9), // no bit reservoir
    bits(spectrum.length, 12),
    bits(0, 9), // no values above 1
    bits(gain, 8),
    bits(0, 33), // no scale factors, one long block
    '1', // table B
  ];
  const bytes = `${sideInfo.join('')}${spectrum}`.match(/.{1,8}/g) ?? [];
  const result = Buffer.alloc(FRAME_BYTES);
  result.set([...HEADER, ...bytes.map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2))]);
  return result;
}
