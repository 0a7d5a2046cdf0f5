import { quoted, type DiagnosticCode, type Diagnostics } from '#shared/feed/diagnostics.ts';
import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import { DAY_MS } from '#shared/numbers.ts';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LANGUAGE = /^[a-z]{2,3}(-[a-z\d]{2,8})*$/i;
const ACTIVE_CONTENT =
  /<(script|iframe|object|embed)\b|<[a-z][^<>]{0,500}\s(on[a-z]+\s*=|href\s*=\s*(["']\s*)?javascript:)/i;

/** Checks a feed against RSS, Atom and podcast best practice. `readFeed` reports the other problems. */
export function checkFeed(feed: Feed, diagnostics: Diagnostics, now = Date.now()): void {
  const lacks = (code: DiagnosticCode, value: unknown, what: string): void => {
    if (value === null) diagnostics.add(code, feed.line, `The show has no ${what}.`);
  };
  lacks('missing-title', feed.title, 'title');
  lacks('missing-description', feed.description, 'description');
  lacks('missing-link', feed.link, 'link');
  lacks('missing-art', feed.imageUrl, 'cover art');
  lacks('missing-language', feed.language, 'language');
  lacks('missing-author', feed.author, 'author');
  lacks('missing-self-link', feed.selfUrl, 'link to its own feed');
  if (feed.format === 'atom1.0') lacks('missing-id', feed.guid, 'id');
  if (feed.format === 'atom1.0') lacks('missing-date', feed.updatedAt, 'updated element');
  if (feed.language !== null && !LANGUAGE.test(feed.language)) {
    diagnostics.add(
      'invalid-language',
      feed.line,
      `${quoted(feed.language)} is not a language code.`,
    );
  }
  const guid = feed.podcast.guid?.value;
  if (guid !== undefined && !UUID.test(guid)) {
    diagnostics.add(
      'invalid-podcast-guid',
      feed.line,
      `The podcast:guid ${quoted(guid)} is not a UUID.`,
    );
  }
  const isList = /L$|^(mixed|publisher)$/.test(feed.podcast.medium?.value ?? '');
  if (!isList && !feed.items.some((item) => item.enclosures.length > 0)) {
    diagnostics.add('no-episodes', feed.line, 'The feed has no episodes.');
  }
  checkNotes(feed, 'The show', diagnostics);
  for (const item of feed.items) checkItem(item, diagnostics, now);
  checkDuplicates(feed.items, 'repeated-guid', 'guid', (item) => item.guid, diagnostics);
  checkDuplicates(
    feed.items,
    'repeated-enclosure',
    'enclosure',
    (item) => item.enclosures[0]?.url ?? null,
    diagnostics,
  );
}

const nameOf = ({ title }: FeedItem): string => (title === null ? 'An episode' : quoted(title));

function checkItem(item: FeedItem, diagnostics: Diagnostics, now: number): void {
  const report = (code: DiagnosticCode, problem: string): void =>
    diagnostics.add(code, item.line, `${nameOf(item)} ${problem}.`);
  const [enclosure] = item.enclosures;
  if (item.title === null) report('missing-episode-title', 'has no title');
  if (item.guid === null) report('missing-guid', 'has no guid');
  if (item.publishedAt === null) report('missing-date', 'has no date that can be read');
  else if (Date.parse(item.publishedAt) > now + DAY_MS)
    report('future-date', 'is dated in the future');
  if (!enclosure) {
    report('missing-enclosure', 'has no enclosure');
  } else if (!/^https?:\/\//i.test(enclosure.url) || !URL.canParse(enclosure.url)) {
    report('invalid-enclosure', `cannot be downloaded from ${quoted(enclosure.url)}`);
  } else if (enclosure.length === null || enclosure.type === null) {
    report(
      'incomplete-enclosure',
      `has an enclosure without a ${enclosure.type === null ? 'type' : 'length'}`,
    );
  }
  checkNotes(item, nameOf(item), diagnostics);
}

function checkNotes(
  { description, line }: Details,
  subject: string,
  diagnostics: Diagnostics,
): void {
  if (!ACTIVE_CONTENT.test(description ?? '')) return;
  diagnostics.add('script-in-notes', line, `${subject} has a script or a frame in its notes.`);
}

function checkDuplicates(
  items: readonly FeedItem[],
  code: DiagnosticCode,
  what: string,
  valueOf: (item: FeedItem) => string | null,
  diagnostics: Diagnostics,
): void {
  const firstWith = new Map<string, FeedItem>();
  for (const item of items) {
    const value = valueOf(item);
    if (value === null) continue;
    const first = firstWith.get(value);
    if (first)
      diagnostics.add(code, item.line, `${nameOf(item)} has the same ${what} as ${nameOf(first)}.`);
    else firstWith.set(value, item);
  }
}
