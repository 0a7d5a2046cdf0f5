import type { ByteSource } from '../byte-source.ts';
import { leadingTags } from '../mpeg/audio-bounds.ts';
import { limitHeader, readExactly, Untaggable } from './layout.ts';

const LAST_BLOCK = 0x80;
const MAX_BLOCKS = 1000;

export interface FlacBlock {
  type: number;
  body: Uint8Array;
}

export interface FlacHeader {
  /** Where the blocks start and end. The audio follows them. */
  start: number;
  end: number;
  blocks: { type: number; body: Buffer }[];
}

/** Null for a file of another format. */
export async function readFlacHeader(source: ByteSource): Promise<FlacHeader | null> {
  const signatureAt = (await leadingTags(source)).tags.at(-1)?.end ?? 0;
  if ((await source.read(signatureAt, 4)).toString('latin1') !== 'fLaC') return null;
  const start = signatureAt + 4;
  const blocks: FlacHeader['blocks'] = [];
  for (let end = start; blocks.length < MAX_BLOCKS;) {
    const header = await readExactly(source, end, 4);
    const body = await readExactly(source, end + 4, header.readUIntBE(1, 3));
    blocks.push({ type: header.readUInt8() & ~LAST_BLOCK, body });
    end += 4 + body.length;
    limitHeader(end - start);
    if (header.readUInt8() & LAST_BLOCK) return { start, end, blocks };
  }
  throw new Untaggable('its header has no end');
}

export function encodeBlock({ type, body }: FlacBlock, isLast: boolean): Buffer {
  if (body.length >= 1 << 24) throw new Untaggable('its tags would be too large');
  const header = Buffer.from([isLast ? type | LAST_BLOCK : type, 0, 0, 0]);
  header.writeUIntBE(body.length, 1, 3);
  return Buffer.concat([header, body]);
}
