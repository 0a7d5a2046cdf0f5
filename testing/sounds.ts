import { crc32, deflateRawSync } from 'node:zlib';
import { mp3 } from './audio.ts';
import { staticRoute, type FeedServer } from './feed-server.ts';

export interface ZipEntry {
  /** Bytes are written without the UTF-8 flag. */
  name: string | Buffer;
  content?: string | Buffer;
  mode?: number;
  flags?: number;
  statedSize?: number;
  checksum?: number;
}

/** Written here, because ZIP libraries refuse to make the broken archives that tests need. */
export function zipOf(entries: ZipEntry[]) {
  const [bodies, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const { name, content = 'sound', mode = 0, flags = 0, statedSize, checksum } of entries) {
    const [nameBytes, bytes] = [Buffer.from(name), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const common = Buffer.alloc(26);
    common.writeUInt16LE(20, 0);
    common.writeUInt16LE(flags | (typeof name === 'string' ? 0x800 : 0), 2);
    common.writeUInt16LE(8, 4);
    common.writeUInt32LE(checksum ?? crc32(bytes), 10);
    common.writeUInt32LE(packed.length, 14);
    common.writeUInt32LE(statedSize ?? bytes.length, 18);
    common.writeUInt16LE(nameBytes.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt16LE(mode, 8);
    place.writeUInt32LE(offset, 10);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), common, place, nameBytes);
    const body = Buffer.concat([Buffer.from('PK\x03\x04'), common, nameBytes, packed]);
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(entries.length, 8);
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(listing.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, listing, end]);
}

export const FREESOUND_KEY = 'k3yOfTheUser';
const LICENSES = ['publicdomain/zero/1.0', 'licenses/by/4.0', 'licenses/by-nc/3.0'];

/** Answers as Freesound's API does, with "Rain 1.wav" and onwards. Gives the searches that it gets. */
export function serveFreesound(server: FeedServer, count: number, previews = server) {
  const sounds = Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    name: `Rain ${index + 1}.wav`,
    url: `${server.origin}/s/${index + 1}/`,
    username: `recordist${index + 1}`,
    license: `http://creativecommons.org/${LICENSES[index % LICENSES.length]}/`,
    duration: 5.2,
    previews: {
      'preview-hq-mp3': previews.route(`/${index + 1}-hq.mp3`, staticRoute(mp3(`${index}`, 200))),
    },
  }));
  const searches: URLSearchParams[] = [];
  server.route('/apiv2/search/', ({ url = '', headers }, response) => {
    if (headers.authorization !== `Token ${FREESOUND_KEY}`)
      return void response.writeHead(401).end('{"detail": "Invalid token"}');
    const query = new URL(url, server.origin).searchParams;
    searches.push(query);
    const [page, size] = [Number(query.get('page')), Number(query.get('page_size'))];
    response.end(JSON.stringify({ count, results: sounds.slice((page - 1) * size, page * size) }));
  });
  return searches;
}
