import type { Channel, Syndication } from '#shared/feed/model.ts';
import { clamp } from '#shared/numbers.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const PERIODS: Record<Syndication['period'], number> = {
  hourly: HOUR,
  daily: DAY,
  weekly: 7 * DAY,
  monthly: 30 * DAY,
  yearly: 365 * DAY,
};
/** Parts of one release come minutes apart, and say nothing about the release pattern. */
const SAME_RELEASE = 20 * MINUTE;
const CHECKS_PER_GAP = 12;

export type Hints = Pick<
  Channel,
  'ttlMinutes' | 'skipHours' | 'skipDays' | 'syndication' | 'complete' | 'podcast'
>;

export interface ScheduleInput {
  now: number;
  hints: Hints;
  /** When the latest episodes came out, newest first. */
  releases: readonly number[];
  /** The user's choice, which overrides the publisher's hints. */
  intervalMinutes: number | null;
  /** Failed attempts in a row. */
  failures: number;
}

/** When to refresh a feed next. */
export function nextRefresh(input: ScheduleInput): number {
  const { now, hints, releases, intervalMinutes, failures } = input;
  const backOff = failures === 0 ? 0 : Math.min(15 * MINUTE * 2 ** (failures - 1), DAY);
  if (intervalMinutes !== null) return now + Math.max(intervalMinutes * MINUTE, backOff);
  if (failures > 0) return pastSkippedTimes(now + backOff, hints);
  if (hints.complete === true || hints.podcast.updateFrequency?.complete === true)
    return now + 30 * DAY;
  const past = releases.filter((time) => time <= now);
  const wait = waitByReleasePattern(now, past, hints);
  return pastSkippedTimes(now + Math.max(wait, publishersMinWait(hints)), hints);
}

function waitByReleasePattern(now: number, releases: readonly number[], hints: Hints): number {
  const gap = declaredGap(hints.podcast.updateFrequency?.rrule) ?? usualGap(releases) ?? DAY;
  const silence = now - (releases[0] ?? now);
  if (silence > Math.max(4 * gap, 365 * DAY)) return 3 * DAY;
  if (silence > Math.max(4 * gap, 60 * DAY)) return DAY;
  const usual = clamp(gap / CHECKS_PER_GAP, 30 * MINUTE, 12 * HOUR);
  // Around the time that the next episode is due, check every hour.
  const margin = gap / 10;
  if (silence > gap + margin) return usual;
  return Math.min(usual, Math.max(gap - margin - silence, HOUR));
}

function usualGap(releases: readonly number[]): number | undefined {
  const gaps = releases
    .slice(1)
    .map((time, at) => (releases[at] as number) - time)
    .filter((gap) => gap > SAME_RELEASE);
  return gaps.sort((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
}

/** From an RFC 5545 rule such as `FREQ=WEEKLY;BYDAY=MO,TH`. */
function declaredGap(rule: string | undefined): number | undefined {
  const parts = new URLSearchParams(
    rule
      ?.toLowerCase()
      .replace(/^rrule:/, '')
      .replaceAll(';', '&'),
  );
  const period = Object.entries(PERIODS).find(([name]) => name === parts.get('freq'))?.[1];
  const times = (parts.get('byday') ?? parts.get('bymonthday') ?? '').split(',').length;
  return period && (period * Math.max(Number(parts.get('interval')) || 1, 1)) / times;
}

/** Capped, so that a mistake in a feed cannot hide new episodes for long. */
function publishersMinWait({ ttlMinutes, syndication }: Hints): number {
  const syndicated = syndication ? PERIODS[syndication.period] / syndication.frequency : 0;
  return Math.max(Math.min((ttlMinutes ?? 0) * MINUTE, 7 * DAY), Math.min(syndicated, DAY));
}

function pastSkippedTimes(time: number, { skipHours, skipDays }: Hints): number {
  for (let at = time; at < time + 7 * DAY; at = (Math.floor(at / HOUR) + 1) * HOUR) {
    const date = new Date(at);
    if (!skipHours.includes(date.getUTCHours()) && !skipDays.includes(date.getUTCDay())) return at;
  }
  // A feed that skips every hour has made a mistake.
  return time;
}
