const SIZE = 832;
const SLICES_AT = 0x3a;
const SLICE_BYTES = 12;
const COUNT_AT = 0x33a;
const CHECKSUM_AT = 0x33e;
const MAX_SLICES = 64;
const BPM = 120;
const UNITY_GAIN = 0x30;
const NO_LOOP = 0xffff_ffff;

export const sliceFileOf = (audioPath: string): string => audioPath.replace(/\.wav$/i, '.ot');

/** The Octatrack's `.ot`: a slice from the start, and one from each marker. */
export function writeSliceFile(
  frames: number,
  sampleRate: number,
  markers: readonly number[],
): Buffer {
  const ot = Buffer.alloc(SIZE);
  const starts = [...new Set([0, ...markers])];
  const hundredthsOfBars = Math.round(((frames / sampleRate) * BPM * 100) / 240);
  ot.write('FORM\0\0\0\0DPS1SMPA\0\0\0\0\0\x02\0', 'latin1');
  ot.writeUInt32BE(BPM * 24, 0x17);
  ot.writeUInt32BE(hundredthsOfBars, 0x1b);
  ot.writeUInt32BE(hundredthsOfBars, 0x1f);
  ot.writeUInt16BE(UNITY_GAIN, 0x2b);
  // Triggers are not quantised.
  ot.writeUInt8(0xff, 0x2d);
  ot.writeUInt32BE(frames, 0x32);
  starts.forEach((start, index) => {
    [start, starts[index + 1] ?? frames, NO_LOOP].forEach((value, field) =>
      ot.writeUInt32BE(value, SLICES_AT + index * SLICE_BYTES + field * 4),
    );
  });
  ot.writeUInt32BE(starts.length, COUNT_AT);
  ot.writeUInt16BE(
    ot.subarray(0x10, CHECKSUM_AT).reduce((sum, byte) => sum + byte, 0) & 0xffff,
    CHECKSUM_AT,
  );
  return ot;
}

/** The frames at which its slices start, but for the very first. */
export function readSliceFile(ot: Buffer): number[] {
  const count = ot.length === SIZE ? Math.min(ot.readUInt32BE(COUNT_AT), MAX_SLICES) : 0;
  return Array.from({ length: count }, (_, index) =>
    ot.readUInt32BE(SLICES_AT + index * SLICE_BYTES),
  ).filter(Boolean);
}
