import anyAscii from 'any-ascii';
import type { Tags } from './write-tags.ts';

const SPEECH = 101;
const MAX_TRACKS = 255;

/** The 128 bytes that end a file, as ID3v1.1 has them: Latin-1, and 30 characters a field. */
export function encodeVersion1({ title, artist, album, year, comment, track }: Tags): Buffer {
  const tag = Buffer.alloc(128);
  function put(text: string | undefined, at: number, length: number): void {
    const line = (text ?? '').normalize('NFC').replace(/\p{Cc}+/gu, ' ');
    tag.write(
      line.replace(/[^\0-\xff]+/gu, (other) => anyAscii(other)),
      at,
      length,
      'latin1',
    );
  }
  put('TAG', 0, 3);
  put(title, 3, 30);
  put(artist, 33, 30);
  put(album, 63, 30);
  put(year?.toString(), 93, 4);
  put(comment, 97, 28);
  tag[126] = track !== undefined && track <= MAX_TRACKS ? track : 0;
  tag[127] = SPEECH;
  return tag;
}
