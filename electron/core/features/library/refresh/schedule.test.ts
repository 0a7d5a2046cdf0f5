import { expect, test } from 'vitest';
import { createChannel } from '#shared/feed/empty.ts';
import { nextRefresh } from './schedule.ts';

const HOUR = 3_600_000;
/** A Friday. */
const NOW = Date.UTC(2026, 4, 1, 12);

function hoursToWait({
  every = 168,
  since = 24,
  hints = {},
  intervalMinutes = null,
  failures = 0,
}) {
  const releases = Array.from({ length: 10 }, (_, at) => NOW - (since + at * every) * HOUR);
  return (
    (nextRefresh({ now: NOW, hints: createChannel(hints), releases, intervalMinutes, failures }) -
      NOW) /
    HOUR
  );
}

test.each([
  ['a weekly show', {}, 12],
  ['a weekly show that is due', { since: 166 }, 1],
  ['a daily show', { every: 24, since: 3 }, 2],
  ['hourly news', { every: 1, since: 0 }, 0.5],
  ['a show that has gone quiet', { since: 2000 }, 24],
  ['a show that has been quiet for years', { since: 20_000 }, 72],
  [
    'a declared update frequency',
    { since: 3, hints: { podcast: { updateFrequency: { rrule: 'FREQ=DAILY' } } } },
    2,
  ],
  ['a ttl', { every: 1, since: 0, hints: { ttlMinutes: 180 } }, 3],
  ['sy:', { every: 1, since: 0, hints: { syndication: { period: 'daily', frequency: 4 } } }, 6],
  ['skipHours', { hints: { skipHours: [0, 1] } }, 14],
  ['skipDays', { hints: { skipDays: [6, 0] } }, 60],
  ['skipDays for the whole week', { hints: { skipDays: [0, 1, 2, 3, 4, 5, 6] } }, 12],
  ['itunes:complete', { hints: { complete: true } }, 720],
  ["the user's interval", { intervalMinutes: 30, hints: { ttlMinutes: 600 } }, 0.5],
  ['a first failure', { failures: 1 }, 0.25],
  ['a fifth failure', { failures: 5 }, 4],
  ['endless failures', { failures: 5000 }, 24],
])('%s', (_name, input, hours) => expect(hoursToWait(input)).toBe(hours));
