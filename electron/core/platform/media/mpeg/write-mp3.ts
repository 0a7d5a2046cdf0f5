import { open } from 'node:fs/promises';
import { bitRateIndex, CannotJoin } from './layer3.ts';
import { writeXing, type Gapless } from './xing.ts';

/** Only every so many frames' offset is kept, which is plenty for a table of 100 entries. */
const OFFSET_STEP = 8;

export type AppendFrames = (frames: readonly Buffer[]) => Promise<void>;

/** Writes the frames that `fill` appends, behind a header that counts them. */
export async function writeMp3(
  target: string,
  fill: (append: AppendFrames) => Promise<Gapless | null>,
): Promise<void> {
  const handle = await open(target, 'w');
  const audio = { frames: 0, bytes: 0, offsets: [] as number[], isConstant: true };
  const offsets: number[] = [];
  let first: Buffer | undefined;
  const header = (model: Buffer, gapless: Gapless | null): Buffer =>
    writeXing(model, audio, { gapless, rateIndex: bitRateIndex(model) });
  try {
    const gapless = await fill(async (frames) => {
      const room: Buffer[] = [];
      for (const frame of frames) {
        if (!first) room.push(header((first = Buffer.from(frame)), null));
        if (audio.frames % OFFSET_STEP === 0) offsets.push(audio.bytes);
        audio.frames += 1;
        audio.bytes += frame.length;
        audio.isConstant &&= bitRateIndex(frame) === bitRateIndex(first);
      }
      await handle.writeFile(Buffer.concat([...room, ...frames]));
    });
    if (!first) throw new CannotJoin('There are no frames to write.');
    audio.offsets = Array.from(
      { length: 100 },
      (_, percent) => offsets[Math.floor((offsets.length * percent) / 100)] ?? 0,
    );
    const bytes = header(first, gapless);
    await handle.write(bytes, 0, bytes.length, 0);
  } finally {
    await handle.close();
  }
}
