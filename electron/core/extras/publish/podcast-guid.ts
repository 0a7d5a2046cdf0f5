import { createHash } from 'node:crypto';

const NAMESPACE = Buffer.from('ead4c236bf5858c6a2c6a6b28d128cb6', 'hex');

/** The UUIDv5 that the `podcast:` namespace derives from a feed's first URL. */
export function podcastGuidOf(feedUrl: string): string {
  const bytes = createHash('sha1')
    .update(NAMESPACE)
    .update(feedUrl.replace(/^\w+:\/\/|\/+$/g, ''))
    .digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
