import strftime from 'strftime';
import { foldToAscii } from './ascii.ts';
import type { EpisodeFacts } from './facts.ts';
import { characters, replaceForbidden, trimEnds } from './safe-name.ts';
import type { TemplatePart } from './template.ts';

const SHORT_TITLE_LENGTH = 30;
const formatUtc = strftime.utc();

/** Stands where a value came out empty. No cleaned text can contain it. */
const GAP = '*';
const SEPARATOR = String.raw`[\s\-–—_.,;:|~+#·•]`;
const BRACKETED_GAP = new RegExp(String.raw`[(\[](?:${SEPARATOR}|\*)*\*${SEPARATOR}*[)\]]`, 'g');
const GAP_AT_START = new RegExp(String.raw`(^|[(\[])(?:${SEPARATOR}*\*)+${SEPARATOR}*`, 'g');
const GAP_AT_END = new RegExp(String.raw`(?:${SEPARATOR}*\*)+${SEPARATOR}*($|[)\]])`, 'g');
const GAP_BETWEEN = new RegExp(
  String.raw`(${SEPARATOR}*)\*(?:${SEPARATOR}*\*)*(${SEPARATOR}*)`,
  'g',
);
/** Stands for a value while the template's own separators are tidied, so that its text is spared. */
const VALUE = '?';

/**
 * Fills in one folder or stem. Null means that the episode has none of its values; an empty string,
 * that nothing of them could be kept.
 */
export function renderSegment(
  parts: readonly TemplatePart[],
  facts: EpisodeFacts,
  asciiOnly: boolean,
): string | null {
  const fold = (text: string): string => (asciiOnly ? foldToAscii(text) : text);
  const values: string[] = [];
  let outline = '';
  let emptied = false;
  for (const part of parts) {
    if (typeof part === 'string') {
      outline += fold(part).replace(/[?*]/g, '');
      continue;
    }
    const raw = valueOf(part, facts) ?? '';
    const value = cleanValue(raw, asciiOnly);
    if (value !== '') values.push(value);
    else emptied ||= raw !== '';
    outline += value === '' ? GAP : VALUE;
  }
  const text = dropDanglingSeparators(outline).replaceAll(VALUE, () => values.shift() ?? '');
  const name = trimEnds(replaceForbidden(text));
  return name === '' && outline.includes(GAP) && !emptied ? null : name;
}

function cleanValue(raw: string, asciiOnly: boolean): string {
  const folded = asciiOnly ? foldToAscii(raw) : raw;
  // The punctuation of a title in another script says nothing once its letters are gone.
  if (asciiOnly && /\p{L}/u.test(raw) && !/[a-z0-9]/i.test(folded)) return '';
  return replaceForbidden(folded).trim();
}

function dropDanglingSeparators(outline: string): string {
  if (!outline.includes(GAP)) return outline;
  return outline
    .replace(BRACKETED_GAP, GAP)
    .replace(GAP_AT_START, '$1')
    .replace(GAP_AT_END, '$1')
    .replace(GAP_BETWEEN, (_match, before: string, after: string) =>
      before.replace(/[\s#]/g, '') === '' ? after || before.replaceAll('#', '') : before,
    );
}

export function valueOf(part: Exclude<TemplatePart, string>, facts: EpisodeFacts): string | null {
  switch (part.token) {
    case 'podcast':
      return facts.podcast;
    case 'podcast_short':
      return facts.podcast.length <= SHORT_TITLE_LENGTH
        ? facts.podcast
        : characters(facts.podcast).slice(0, SHORT_TITLE_LENGTH).join('');
    case 'title':
      return facts.title;
    case 'author':
      return facts.author;
    case 'ext':
      return facts.extension;
    case 'track':
    case 'episode_number':
      return paddedOrNull(facts.number, part.format);
    case 'season':
      return paddedOrNull(facts.season, part.format);
    case 'index':
      return paddedOrNull(facts.index, part.format);
    case 'date':
      return facts.publishedAt && formatUtc(part.format ?? '%Y-%m-%d', new Date(facts.publishedAt));
    case 'local_date':
      return (
        facts.publishedAt &&
        localDate(part.format ?? '%Y-%m-%d', facts.publishedAt, facts.utcOffset ?? 0)
      );
    case 'order':
      return (
        facts.sortKey ??
        ((part.format && plainKey(part.format, facts)) || padded(facts.place ?? facts.index, 3))
      );
  }
}

/** What `{track:03}`, `{date}` or `{index:03}` gives, which `{order}` stays close to. */
export function plainKey(basis: string | null, facts: EpisodeFacts): string {
  if (basis === 'date') return facts.publishedAt?.slice(0, 10) ?? '';
  return paddedOrNull(basis === 'track' ? facts.number : facts.index, '3') ?? '';
}

/** Shifts the time itself, because strftime's own time zones depend on this computer's. */
function localDate(format: string, time: string, offset: number): string {
  const minutes = Math.abs(offset);
  const digits = String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
  const zone = `${offset < 0 ? '-' : '+'}${digits}`;
  const seconds = String(Math.floor(Date.parse(time) / 1000));
  const zoned = format.replace(/%[-_0]?([zZs%])/g, (found, field) =>
    field === '%' ? found : field === 's' ? seconds : zone,
  );
  return formatUtc(zoned, new Date(Date.parse(time) + offset * 60_000));
}

function paddedOrNull(value: number | null, width: string | null): string | null {
  return value === null ? null : padded(value, Number(width ?? 0));
}

export function padded(value: number, width: number): string {
  return String(value).replace(/^\d+/, (whole) => whole.padStart(width, '0'));
}
