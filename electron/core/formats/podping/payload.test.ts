import { expect, test } from 'vitest';
import { readGossip, readPayload } from './payload.ts';

const FEED = 'https://example.org/a.xml';
const ping = (more = {}) => ({ reason: 'update', medium: null, iris: [FEED], guids: [], ...more });

test.each([
  ['the earliest', { version: 1, url: FEED }, 'podping', ping()],
  ['0.3', { version: '0.3', num_urls: 1, reason: 'feed_update', urls: [FEED] }, 'podping', ping()],
  [
    '1.0',
    { version: '1.0', medium: 'music', reason: 'liveEnd', iris: [FEED, 'ipns://x'] },
    'pp_music_liveEnd',
    ping({ medium: 'music', reason: 'liveEnd', iris: [FEED, 'ipns://x'] }),
  ],
  [
    '1.1',
    `{"version":"1.1","medium":"musicL","reason":"live","iris":["${FEED}"],"timestampNs":1800000000123456789,"sessionId":18446744073709551615}`,
    'pp_musicL_live',
    ping({ medium: 'musicL', reason: 'live' }),
  ],
  [
    'newIRI, each guid staying with its address',
    { reason: 'newIRI', iris: [7, FEED], guids: ['lost', 'kept'] },
    'pp_podcast_newIRI',
    ping({ medium: 'podcast', reason: 'newIRI', guids: ['kept'] }),
  ],
  ['guids that do not pair up', { iris: [FEED], guids: ['a', 'b'] }, 'podping', ping()],
])('reads %s', (_name, payload, id, expected) => {
  expect(readPayload(payload, id)).toEqual(expected);
});

test.each(['pp_startup', 'podping-startup', 'pplt_podcast_update', 'podping-livetest', 'follow'])(
  'ignores the id %s',
  (id) => expect(readPayload({ iris: [FEED] }, id)).toBeNull(),
);

test.each(['{', 'null', '[]', '{"iris":"x"}', '{"iris":[]}'])('%s is not a ping', (text) => {
  expect([readPayload(text), readGossip(text)]).toEqual([null, null]);
});
