/** A frame as ID3v2.3 has it. */
export interface Frame {
  id: string;
  flags: number;
  body: Buffer;
}

/** A tag that could only be rewritten by losing part of it. */
export class UnsafeTag extends Error {}

export function encodeFrames(frames: readonly Frame[]): Buffer {
  return Buffer.concat(
    frames.flatMap(({ id, flags, body }) => {
      const header = Buffer.alloc(10);
      header.write(id, 'latin1');
      header.writeUInt32BE(body.length, 4);
      header.writeUInt16BE(flags, 8);
      return [header, body];
    }),
  );
}

export function encodeTag(frames: readonly Frame[]): Buffer {
  const body = encodeFrames(frames);
  const size = [21, 14, 7, 0].map((shift) => (body.length >>> shift) & 0x7f);
  return Buffer.concat([Buffer.from('ID3'), Buffer.from([3, 0, 0, ...size]), body]);
}

/** Where the zero-terminated Latin-1 string at `start` ends, terminator included. */
export function afterString(body: Buffer, start: number): number {
  const end = body.indexOf(0, start);
  if (end === -1) throw new UnsafeTag('a frame is cut short');
  return end + 1;
}
