import { monthOf, zoneOffsetMinutes } from './date-words.ts';

const MAX_DATE_LENGTH = 100;
const FIRST_YEAR = 1800;
const TIME =
  /(?<![\d.+-])(?<![\d]:)t?(\d{1,2})\s?[:h時时]\s?(\d{1,2})(?:[:分](\d{1,2})(?:[.,:](\d+))?)?(?!\d)[分秒]?\s*(?:([ap])\.?m\b\.?)?/;
const OFFSET = /(?:^|\s|(?<=gmt|utc|ut|z))([+-])\s?(\d{1,2}):?(\d{2})?(?![\d-])/;
const RFC_822 = /^(\w{3}, \d\d \w{3} 20\d\d \d\d:\d\d:\d\d) (GMT|[+-][01]\d[0-5]\d)$/;

type Day = [year: number, month: number, day: number];

/** Reads a date as people write it, into ISO 8601 in UTC. Without a zone it is taken as UTC. */
export function parseDate(written: string): string | null {
  if (written.length > MAX_DATE_LENGTH) return null;
  return parseRfc822(written) ?? parseAny(written);
}

/** The time zone of a date that `parseDate` reads, in minutes east of UTC. */
export function utcOffsetOf(written: string): number {
  if (/(GMT|\+00:?00|\dZ)$/.test(written)) return 0;
  const zone = RFC_822.exec(written)?.[2];
  if (zone !== undefined) return offsetMinutes(zone);
  const spaced = withClearTime(normalised(written));
  const time = TIME.exec(spaced);
  return time ? offsetMinutes(spaced.slice(time.index + time[0].length)) : 0;
}

/** A fast path. `Date` accepts invalid dates, so the result counts only if it formats back to the input. */
function parseRfc822(written: string): string | null {
  const [, local, zone = ''] = RFC_822.exec(written) ?? [];
  if (local === undefined) return null;
  const date = new Date(`${local} GMT`);
  if (date.toUTCString() !== `${local} GMT`) return null;
  return new Date(date.getTime() - offsetMinutes(zone) * 60_000).toISOString();
}

function parseAny(written: string): string | null {
  const text = normalised(written);
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return new Date(Number(text) * 1000).toISOString();
  if (/^\d{12,13}$/.test(text)) return new Date(Number(text)).toISOString();

  const spaced = withClearTime(text);
  const time = TIME.exec(spaced);
  if (!time && /\d:\d/.test(spaced.replace(OFFSET, ''))) return null;
  const before = time ? spaced.slice(0, time.index) : spaced;
  const after = time ? spaced.slice(time.index + time[0].length) : '';
  const day = readDay(`${before} ${after.replace(OFFSET, ' ')}`.replace(/\([^)]*\)/g, ' '));
  const clock = time ? readClock(time, spaced) : 0;
  if (day === null || clock === null) return null;

  const [year, month, date] = day;
  const midnight = new Date(Date.UTC(year, month - 1, date));
  const exists = midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === date;
  if (!exists || year < FIRST_YEAR || year > 9998) return null;
  return new Date(midnight.getTime() + clock - offsetMinutes(after) * 60_000).toISOString();
}

function normalised(written: string): string {
  return written.normalize('NFKC').replace(/[−–]/g, '-').trim().toLowerCase();
}

function withClearTime(text: string): string {
  return text
    .replace(/^(\d{4})(\d\d)(\d\d)(?:t?(\d\d):?(\d\d):?(\d\d)?)?(?!\d)/, expandCompact)
    .replace(/(?<=\d)t(?=\d)/, ' ')
    .replace(/(?<=\s)(\d{1,2})\.(\d\d)\.(\d\d)(?=\s+[a-z+-]|$)(?<=\d{4}\s.*)/, '$1:$2:$3')
    .replace(/(?<=\s)(\d{1,2})(?=\s?[ap]\.?m\b)/, '$1:00');
}

function expandCompact(_match: string, ...parts: (string | undefined)[]): string {
  const day = parts.slice(0, 3).join('-');
  return parts[3] === undefined ? day : `${day} ${parts[3]}:${parts[4] ?? ''}:${parts[5] ?? '00'}`;
}

/** In milliseconds. */
function readClock(
  [, hours, minutes, seconds, fraction, letter]: RegExpExecArray,
  text: string,
): number | null {
  const half =
    letter ?? (/오후|午後|下午/.test(text) ? 'p' : /오전|午前|上午/.test(text) ? 'a' : null);
  const written = Number(hours);
  const hour = half === null || written > 12 ? written : (written % 12) + (half === 'p' ? 12 : 0);
  const second = Number(`${seconds ?? '0'}.${fraction ?? '0'}`);
  if (hour > 24 || Number(minutes) > 59 || second >= 62) return null;
  return Math.floor(((hour * 60 + Number(minutes)) * 60 + second) * 1000 + 1e-6);
}

function offsetMinutes(afterTime: string): number {
  const [, sign, hours, minutes = '0'] = OFFSET.exec(afterTime) ?? [];
  if (sign !== undefined && Number(hours) < 24) {
    return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
  }
  const words = afterTime.match(/[a-z]+/g) ?? [];
  return words.map(zoneOffsetMinutes).find((offset) => offset !== undefined) ?? 0;
}

function readDay(text: string): Day | null {
  const digits = text.match(/\d+/g) ?? [];
  const [first = 0, second = 1, third = 1] = digits.map(Number);
  const yearFirst = digits[0]?.length === 4;
  // A weekday comes first, and may look like a month: "mar" is Tuesday in Spanish.
  const month = (text.match(/[\p{L}\p{M}]{3,}/gu) ?? [])
    .map(monthOf)
    .findLast((found) => found !== undefined);
  if (month !== undefined && digits.length === 2) {
    return yearFirst ? [first, month, second] : [fullYear(digits[1]), month, first];
  }
  if (digits.length < 3) return /^\d{4}(-\d\d)?\s*$/.test(text) ? [first, second, 1] : null;
  if (digits.length > 3) return null;
  if (yearFirst) return [first, second, third];
  if (!/\d[-/.]\s?\d+[-/.]\s?\d/.test(text)) return null;
  if (first > 12 || first === second || /\d\.\s?\d/.test(text))
    return [fullYear(digits[2]), second, first];
  // 01/02/2026 is January in one country and February in the next.
  return second > 12 ? [fullYear(digits[2]), first, second] : null;
}

/** As RFC 2822 has it. */
function fullYear(digits = ''): number {
  const year = Number(digits);
  if (digits.length > 3) return year;
  return year + (year < 50 ? 2000 : 1900);
}
