import { withBytes, type ByteSource } from './byte-source.ts';
import { audioBounds, leadingTags } from './mpeg/audio-bounds.ts';
import { findFrames, frameLength } from './mpeg/frames.ts';

const TAIL_BYTES = 1 << 15;
const OGG = { headerBytes: 27, maxPageBytes: 65_307, lastPage: 4 };
const XING = { withinBytes: 64, hasFrames: 1, hasBytes: 2 };

const CHECKS: [extensions: RegExp, isCutOff: (source: ByteSource) => Promise<boolean>][] = [
  [/^(mp[23]|aac)$/, lacksFrames],
  [/^(m4[abv]|mp4|mov)$/, endsInsideBox],
  [/^(og[gav]|opus|spx)$/, lacksLastPage],
  [/^wav$/, endsInsideRiff],
];

/** Whether a file ends before its own structure does. The extension is null for an unknown type. */
export function looksCutOff(input: { file: string; extension: string | null }): Promise<boolean> {
  const check = CHECKS.find(([extensions]) => extensions.test(input.extension ?? ''))?.[1];
  return withBytes(input.file, check ?? endsInsideTag);
}

async function endsInsideTag(source: ByteSource): Promise<boolean> {
  return (await leadingTags(source)).end >= source.size;
}

async function lacksFrames(source: ByteSource): Promise<boolean> {
  // A very short file shows no run of frames.
  const bounds = (await audioBounds(source)) ?? {
    start: (await leadingTags(source)).end,
    end: source.size,
  };
  if (declaredBytes(await source.read(bounds.start, XING.withinBytes)) > source.size) return true;
  const start = Math.max(bounds.start, bounds.end - TAIL_BYTES);
  const tail = await source.read(start, bounds.end - start);
  let at = findFrames(tail) ?? 0;
  for (let length = frameLength(tail, at); length !== null; length = frameLength(tail, at)) {
    at += length;
  }
  return at > tail.length || tail[at] === 0xff;
}

/** The size that an encoder noted in the first frame, or 0. */
function declaredBytes(frame: Buffer): number {
  const at = frame.toString('latin1').search(/Xing|Info/);
  if (at === -1 || at + 16 > frame.length) return 0;
  const flags = frame.readUInt32BE(at + 4);
  return flags & XING.hasBytes ? frame.readUInt32BE(at + (flags & XING.hasFrames ? 12 : 8)) : 0;
}

async function lacksLastPage(source: ByteSource): Promise<boolean> {
  const tail = await source.read(Math.max(source.size - OGG.maxPageBytes, 0), OGG.maxPageBytes);
  const page = tail.subarray(Math.max(tail.lastIndexOf('OggS'), 0));
  if (page.length < OGG.headerBytes || !(page.readUInt8(5) & OGG.lastPage)) return true;
  const bodyStart = OGG.headerBytes + page.readUInt8(OGG.headerBytes - 1);
  const segments = page.subarray(OGG.headerBytes, bodyStart);
  return segments.reduce((end, length) => end + length, bodyStart) > page.length;
}

async function endsInsideRiff(source: ByteSource): Promise<boolean> {
  const length = (await source.read(4, 4)).readUInt32LE();
  // Programs that stream a WAV give it a length of 2 or 4 GB.
  return length < 0x7fff_0000 && length > source.size;
}

async function endsInsideBox(source: ByteSource): Promise<boolean> {
  let at = 0;
  while (at < source.size) {
    const header = await source.read(at, 16);
    if (header.length < 8) return true;
    const short = header.readUInt32BE();
    if (short === 1 && header.length < 16) return true;
    const length = short === 1 ? Number(header.readBigUInt64BE(8)) : short;
    // Zero means "to the end of the file".
    if (length === 0) return false;
    at += length;
  }
  return at > source.size;
}
