import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '#testing/properties.ts';
import { matchEpisodes, withoutRepeats } from './identity.ts';

const TITLES = [
  'Hermit crabs at home',
  'Why the moon pulls',
  'A night on the pier',
  'Kelp and its lodgers',
];
const day = (number, hour = 12) => new Date(Date.UTC(2026, 4, 1 + number, hour)).toISOString();
const episode = (n, changes = {}) => ({
  guid: `guid-${n}`,
  title: TITLES[n],
  published_at: day(n),
  enclosure_url: `https://a.example/${n}.mp3`,
  enclosure_length: null,
  duration_seconds: null,
  ...changes,
});

const noGuid = () => ({ guid: null });
const newGuid = (n) => ({ guid: `new-${n}` });
const newHost = (n) => ({ enclosure_url: `https://b.example/x${n}/audio.mp3` });
const token = (n) => ({ enclosure_url: `https://track.example/a.example/${n}.mp3?token=9` });
const corrected = (n) => ({ title: `${TITLES[n]} (corrected)` });
const retitled = (n) => ({ title: TITLES[n].split('').reverse().join('') });
const zoneShift = (n) => ({ published_at: day(n, 5) });
const undated = () => ({ published_at: null });
const oneGuid = () => ({ guid: 'same' });
const oneUrl = () => ({ enclosure_url: 'https://a.example/latest.mp3' });
const oneTitle = () => ({ title: 'News' });
const sized = (n) => ({ enclosure_length: 100_000 + n });

test.each([
  ['nothing changes', [], []],
  ['guids appear', [noGuid], [(n) => ({ guid: `guid-${n}` })]],
  ['guids go', [], [noGuid]],
  ['all guids change', [], [newGuid]],
  ['guids are positions, and shift', [], [(n) => ({ guid: `guid-${n + 1}` })]],
  ['a new host changes guids and URLs', [], [newGuid, newHost]],
  ['a new host also reads the time zone anew', [], [newGuid, newHost, zoneShift]],
  ['a new host also tidies the titles', [], [newGuid, newHost, corrected]],
  [
    'a new host dates everything anew',
    [sized],
    [newGuid, newHost, (n) => ({ published_at: day(90, n) })],
  ],
  ['titles and URLs change under their guids', [], [retitled, newHost]],
  ['titles and dates are corrected', [], [corrected, zoneShift]],
  ['URLs rotate, with no guids', [noGuid], [token]],
  ['URLs rotate, with no guids or dates', [noGuid, undated], [token]],
  ['URLs rotate and titles are corrected, with no guids', [noGuid], [newHost, corrected]],
  ['titles change, with no guids', [noGuid], [retitled]],
  ['titles change, with no guids or dates', [noGuid, undated], [retitled]],
  ['all share a guid, and titles change', [oneGuid], [retitled]],
  ['all share a guid, and URLs rotate', [oneGuid], [newHost]],
  ['all share a URL', [noGuid, oneUrl], []],
  ['all share a URL, and titles are corrected', [noGuid, oneUrl], [corrected]],
  ['all share a title, and guids change', [oneTitle], [newGuid, newHost]],
])('%s: the old are recognised and the new one is new', (_name, always, later) => {
  const made = (n, changes) => episode(n, Object.assign({}, ...changes.map((change) => change(n))));
  const stored = [0, 1, 2].map((n) => made(n, always));
  const incoming = [3, 2, 1, 0].map((n) => made(n, [...always, ...later]));
  expect(matchEpisodes(stored, incoming)).toEqual([null, 2, 1, 0]);
});

test.each([
  ['a guid', [oneGuid]],
  ['a URL', [oneUrl]],
  ['a URL, with no guids', [oneUrl, noGuid]],
  ['a guid and a URL', [oneGuid, oneUrl]],
  ['a title', [oneTitle]],
  ['a title and a URL', [oneTitle, oneUrl]],
  ['a guid, under a numbered title', [oneGuid, (n) => ({ title: `Episode ${n}` })]],
  ['a title, an hour later', [oneTitle, (n) => ({ published_at: day(0, n) })]],
  ['a date', [() => ({ published_at: day(0) })]],
])("a feed's only episode is replaced by one that reuses %s", (_name, shared) => {
  const [before, after] = [0, 1].map((n) =>
    episode(n, Object.assign({}, ...shared.map((change) => change(n)))),
  );
  expect(matchEpisodes([before], [after])).toEqual([null]);
});

test("yesterday's bulletins are not today's", () => {
  const bulletins = (n) =>
    ['Morning', 'Evening'].map((title, at) =>
      episode(n * 2 + at, { title, published_at: day(n, 6 + at * 12) }),
    );
  expect(matchEpisodes(bulletins(0), bulletins(1))).toEqual([null, null]);
});

test('an item that is listed twice is one episode', () => {
  const items = [
    episode(0),
    episode(0, token(0)),
    episode(1, { guid: 'guid-0' }),
    episode(0, newGuid(0)),
  ];
  expect(withoutRepeats(items)).toEqual([items[0], items[2], items[3]]);
});

test('a feed read again adds nothing, and no two episodes become one', () => {
  const few = (values) => fc.constantFrom(...values);
  const episodes = fc
    .array(
      fc.record({
        guid: few([null, 'a', 'b']),
        title: few(['A', 'B', '']),
        published_at: few([null, day(0), day(1)]),
        enclosure_url: few([
          'https://a.example/1.mp3',
          'https://a.example/1.mp3?t',
          'https://a.example/2',
        ]),
        enclosure_length: few([null, 5000]),
        duration_seconds: few([null, 60]),
      }),
    )
    .map(withoutRepeats);
  fc.assert(
    fc.property(episodes, episodes, (stored, incoming) => {
      expect(matchEpisodes(stored, stored)).toEqual(stored.map((_, at) => at));
      const matches = matchEpisodes(stored, incoming);
      const paired = matches.filter((at) => at !== null);
      expect(new Set(paired).size).toBe(paired.length);
      const updated = [...stored];
      incoming.forEach((each, at) => (updated[matches[at] ?? updated.length] = each));
      expect(matchEpisodes(updated, incoming)).not.toContain(null);
    }),
    seeded(2000),
  );
});
