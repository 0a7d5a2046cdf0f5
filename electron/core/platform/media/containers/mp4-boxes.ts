import { Untaggable } from './layout.ts';

export interface Box {
  type: string;
  /** Both are views of the parent's bytes. */
  whole: Buffer;
  body: Buffer;
}

export function box(type: string, content: readonly Uint8Array[]): Buffer {
  const whole = Buffer.concat([Buffer.from(`size${type}`, 'latin1'), ...content]);
  whole.writeUInt32BE(whole.length);
  return whole;
}

/** `room` is what is left of the parent, which a box of size 0 fills. */
export function boxHeader(
  bytes: Buffer,
  room: number,
): { type: string; size: number; headerSize: number } {
  const headerSize = bytes.length >= 8 && bytes.readUInt32BE() === 1 ? 16 : 8;
  if (bytes.length < headerSize) throw new Untaggable('a box is cut short');
  const size = headerSize === 16 ? Number(bytes.readBigUInt64BE(8)) : bytes.readUInt32BE() || room;
  if (size < headerSize || size > room) throw new Untaggable('a box has a wrong size');
  return { type: bytes.toString('latin1', 4, 8), size, headerSize };
}

export function boxesIn(body: Buffer): Box[] {
  const boxes: Box[] = [];
  let rest = body;
  // QuickTime may end a list with zeros.
  while (rest.some(Boolean)) {
    const { type, size, headerSize } = boxHeader(rest, rest.length);
    boxes.push({ type, whole: rest.subarray(0, size), body: rest.subarray(headerSize, size) });
    rest = rest.subarray(size);
  }
  return boxes;
}

/** `body` with its first box of this type changed, or added at the end. */
export function withBox(
  body: Buffer | undefined,
  type: string,
  change: (body: Buffer | undefined) => Buffer,
): Buffer {
  const boxes = body ? boxesIn(body) : [];
  const old = boxes.find((each) => each.type === type);
  const changed = box(type, [change(old?.body)]);
  const kept = boxes.map((each) => (each === old ? changed : each.whole));
  return Buffer.concat(old ? kept : [...kept, changed]);
}
