/** A frame as ID3v2.3 has it. */
export interface Frame {
  id: string;
  flags: number;
  body: Buffer;
}

/** Compressed, encrypted or grouped: the body does not start with its fields. */
export const WRAPPED = 0xe0;

/** A tag that could only be rewritten by losing part of it. */
export class UnsafeTag extends Error {}

export function encodeFrames(frames: readonly Frame[], version: 3 | 4 = 3): Buffer {
  return Buffer.concat(
    frames.flatMap(({ id, flags, body }) => {
      const header = Buffer.alloc(10);
      header.write(id, 'latin1');
      if (version === 4) header.set(toSyncSafe(body.length), 4);
      else header.writeUInt32BE(body.length, 4);
      header.writeUInt16BE(flags, 8);
      return [header, body];
    }),
  );
}

export function encodeTag(frames: readonly Frame[], version: 3 | 4 = 3): Buffer {
  const body = encodeFrames(frames, version);
  const size = toSyncSafe(body.length);
  return Buffer.concat([Buffer.from('ID3'), Buffer.from([version, 0, 0, ...size]), body]);
}

function toSyncSafe(size: number): number[] {
  return [21, 14, 7, 0].map((shift) => (size >>> shift) & 0x7f);
}

/** Where the zero-terminated Latin-1 string at `start` ends, terminator included. */
export function afterString(body: Buffer, start: number): number {
  const end = body.indexOf(0, start);
  if (end === -1) throw new UnsafeTag('a frame is cut short');
  return end + 1;
}
