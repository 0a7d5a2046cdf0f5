import { createHash, randomBytes } from 'node:crypto';
import type { FeedServer } from './feed-server.ts';

const BECH32 = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l';
const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3];

export const sha256 = (hex: string) => createHash('sha256').update(hex, 'hex').digest('hex');
export const nodeKey = (name: string) => `02${createHash('sha256').update(name).digest('hex')}`;

const words = (value: bigint | number, count: number) =>
  [...value.toString(32).padStart(count, '0')].map((digit) => parseInt(digit, 32));

function bech32(prefix: string, data: number[]) {
  const codes = [...Buffer.from(prefix)];
  let sum = 1;
  for (const word of [
    ...codes.map((c) => c >> 5),
    0,
    ...codes.map((c) => c & 31),
    ...data,
    ...words(0, 6),
  ]) {
    const top = sum >> 25;
    sum = GENERATOR.reduce(
      (s, g, bit) => ((top >> bit) & 1 ? s ^ g : s),
      ((sum & 0x1ffffff) << 5) ^ word,
    );
  }
  return `${prefix}1${[...data, ...words(sum ^ 1, 6)].map((word) => BECH32[word]).join('')}`;
}

/** Every invoice made here, so that the test wallet knows what it is paying. */
export const INVOICES = new Map<
  string,
  { to: string; msat: number; preimage: string; comment: string | null }
>();

/** BOLT 11 with a blank signature, so that no real wallet could pay it. */
export function makeInvoice(
  to: string,
  msat: number,
  { age = 0, expiry = 600, comment = null as string | null } = {},
) {
  const preimage = randomBytes(32).toString('hex');
  const invoice = bech32(msat === 0 ? 'lnbc' : `lnbc${msat * 10}p`, [
    ...words(Math.floor(Date.now() / 1000) - age, 7),
    ...[1, ...words(52, 2), ...words(BigInt(`0x${sha256(preimage)}`) << 4n, 52)],
    ...[6, ...words(4, 2), ...words(expiry, 4)],
    ...words(0, 104),
  ]);
  INVOICES.set(invoice, { to, msat, preimage, comment });
  return invoice;
}

interface AddressOptions {
  terms?: object;
  keysend?: object;
  /** Replaces the honest answer. */
  answer?: (msat: number) => object;
}

/** Serves a Lightning address, and returns it. */
export function lightningAddress(
  server: FeedServer,
  name: string,
  { terms, keysend, answer }: AddressOptions = {},
) {
  const json = (path: string, reply: (query: URLSearchParams) => object) =>
    server.route(path, (request, response) => {
      const body = reply(new URL(request.url ?? '', server.origin).searchParams);
      response.writeHead('reason' in body ? 400 : 200).end(JSON.stringify(body));
    });
  const callback = json(`/pay/${name}`, (query) => {
    if (query.get('user') !== name) return { status: 'ERROR', reason: 'The query was lost' };
    const msat = Number(query.get('amount'));
    return answer?.(msat) ?? { pr: makeInvoice(name, msat, { comment: query.get('comment') }) };
  });
  json(`/.well-known/lnurlp/${name}`, () => ({
    tag: 'payRequest',
    callback: `${callback}?user=${name}`,
    minSendable: 1000,
    maxSendable: 1e10,
    metadata: '[["text/plain","Test"]]',
    commentAllowed: 12,
    ...terms,
  }));
  if (keysend)
    json(`/.well-known/keysend/${name}`, () => ({ status: 'OK', tag: 'keysend', ...keysend }));
  return `${name}@${new URL(server.origin).host}`;
}

export const recipient = (
  name: string,
  split: number | string,
  address = nodeKey(name),
  more = '',
) =>
  `<podcast:valueRecipient name="${name}" type="${address.includes('@') ? 'lnaddress' : 'node'}" address="${address}" split="${split}" ${more}/>`;

export const valueBlock = (...inside: string[]) =>
  `<podcast:value type="lightning" method="keysend" suggested="0.00000012000">${inside.join('')}</podcast:value>`;

export const timeSplit = (start: number, duration: number, inside: string, more = '') =>
  `<podcast:valueTimeSplit startTime="${start}" duration="${duration}" ${more}>${inside}</podcast:valueTimeSplit>`;

/** Episodes are given as what each holds besides its guid and audio, by title. Each lasts ten minutes. */
export function publishValueShow(
  server: FeedServer,
  channel: string,
  episodes: Record<string, string> = { Crabs: '' },
  { slug = 'pools', title = 'Tide Pools', audio = `${server.origin}/${slug}.mp3` } = {},
) {
  const items = Object.entries(episodes).map(
    ([name, inside]) => `<item><title>${name}</title><guid>${slug}-${name}</guid>${inside}
      <itunes:duration>600</itunes:duration><enclosure url="${audio}?${name}" type="audio/mpeg"/></item>`,
  );
  const xml = `<rss version="2.0" xmlns:podcast="https://podcastindex.org/namespace/1.0"
    xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"><channel><title>${title}</title>
    <podcast:guid>guid-${slug}</podcast:guid>${channel}${items.join('')}</channel></rss>`;
  return server.route(`/${slug}.xml`, (_request, response) => response.end(xml));
}
