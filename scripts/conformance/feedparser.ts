import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '#shared/errors.ts';
import type { Details, Feed, FeedItem } from '#shared/feed/model.ts';
import { readFeed } from '../../electron/core/formats/feeds/read-feed.ts';
import { decodeText } from '../../electron/core/platform/text/decode.ts';
import { htmlToText } from '../../electron/core/platform/text/html.ts';
import type { Case, Comparison } from './score.ts';

type Getter = (source: Feed & FeedItem, index: number) => unknown;

const person = (
  role: 'author' | 'publisher',
  pick: (source: Details) => Details['author'],
): [string, Getter][] => [
  [`${role}_detail.name`, (source) => pick(source)?.name],
  [`${role}_detail.email`, (source) => pick(source)?.email],
  [`${role}_detail.(url|href)`, (source) => pick(source)?.url],
];

/** feedparser's paths below a feed or an entry, and where our model has the same thing. */
const FIELDS: [path: string, get: Getter][] = [
  ['title|title_detail.value', ({ title }) => title],
  ['link', ({ link }) => link],
  ['id|guid', ({ guid }) => guid],
  [
    'description|summary|summary_detail.value|tagline|subtitle',
    ({ summary, description }) => [summary, description],
  ],
  ['content.#.value', ({ description }) => [description]],
  ['copyright|rights', ({ copyright }) => copyright],
  ['language', ({ language }) => language],
  ['generator_detail.name', ({ generator }) => generator],
  ['license', ({ license }) => license],
  ['docs', ({ docs }) => docs],
  ['comments', ({ commentsUrl }) => commentsUrl],
  ['ttl', ({ ttlMinutes }) => String(ttlMinutes)],
  ['newlocation', ({ newFeedUrl }) => newFeedUrl],
  ['image.(href|url)|logo|icon|media_thumbnail.#.url', ({ imageUrl }) => imageUrl],
  ['itunes_block', ({ blocked }) => Number(blocked)],
  ['itunes_explicit', ({ explicit }) => explicit],
  [
    'category|tags.#.term',
    ({ categories, keywords }, at) => [...categories.flatMap(({ path }) => path), ...keywords][at],
  ],
  ['published_parsed', ({ publishedAt }) => publishedAt],
  ['updated_parsed', ({ updatedAt, publishedAt }) => updatedAt ?? publishedAt],
  ['enclosures.#.(url|href)', ({ enclosures }, at) => enclosures[at]?.url],
  ['enclosures.#.type', ({ enclosures }, at) => enclosures[at]?.type],
  ['enclosures.#.length', ({ enclosures }, at) => String(enclosures[at]?.length)],
  ['contributors.#.name', ({ contributors }, at) => contributors[at]?.name],
  ['contributors.#.email', ({ contributors }, at) => contributors[at]?.email],
  ['contributors.#.(url|href)', ({ contributors }, at) => contributors[at]?.url],
  ['psc_chapters.chapters.#.title', ({ chapters }, at) => chapters[at]?.title],
  ['psc_chapters.chapters.#.image', ({ chapters }, at) => chapters[at]?.imageUrl],
  ...person('author', ({ author, editor }) => author ?? editor),
  ...person(
    'publisher',
    (source) => source.publisher ?? source.webmaster ?? (source as Feed).owner,
  ),
];
const VERSIONS: Record<string, string> = {
  rss090: 'rss0.9',
  rss091n: 'rss0.91',
  rss091u: 'rss0.91',
  rss092: 'rss0.92',
  rss093: 'rss0.92',
  rss094: 'rss0.92',
  rss10: 'rss1.0',
  rss20: 'rss2.0',
  rss: 'rss2.0',
  atom: 'atom1.0',
  atom01: 'atom0.3',
  atom02: 'atom0.3',
  atom03: 'atom0.3',
  atom10: 'atom1.0',
};
const CLAUSE =
  /(?:^| and )(version|(?:feed|entries)(?:\[[^\]]+\]|\.\w+)+) (?:==|is) (u?'(?:[^'\\]|\\.)*'|u?"(?!"")(?:[^"\\]|\\.)*"|\([\d, ]+\)|\d+|True|False|None)/g;

/** Each case is a feed with a Python expression about it in a comment. */
export function feedparserCases(corpus: string): Case[] {
  const folder = path.join(corpus, 'feedparser');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.xml'),
  );
  return files.sort().map((file) => {
    const name = file.replaceAll(path.sep, '/');
    const bytes = readFileSync(path.join(folder, file));
    const comment = decodeText(bytes);
    const header = (field: string): string | undefined =>
      new RegExp(String.raw`^Header:\s*${field}:\s*(.*)`, 'im').exec(comment)?.[1];
    const address = `http://127.0.0.1:8097/tests/${name}`;
    const url = new URL(header('Content-Location') ?? '', address).href;
    const read = (): Feed => readFeed({ bytes, url, contentType: header('Content-Type') ?? null });
    const clauses = [...(/^Expect:\s*(.*)/m.exec(comment)?.[1] ?? '').matchAll(CLAUSE)];
    return {
      name,
      comparisons: clauses.flatMap(([, left = '', right = '']) =>
        compare(left, fromPython(right), read),
      ),
    };
  });
}

function compare(left: string, expected: unknown, read: () => Feed): Comparison[] {
  const [root, ...steps] = left.match(/\w+/g) ?? [];
  const entry = root === 'entries' ? Number(steps.shift()) : null;
  const field = steps.join('.') || 'version';
  const get = FIELDS.find(([pattern]) =>
    new RegExp(`^(${pattern})$`).test(field.replace(/\d+/, '#')),
  )?.[1];
  if (!get && root !== 'version') return [];
  try {
    const feed = read();
    if (!get)
      return [{ field, expected: VERSIONS[String(expected)] ?? expected, actual: feed.format }];
    const source = (entry === null ? feed : feed.items[entry]) as Feed & FeedItem;
    const actual = get(source, Number(steps.find((step) => /^\d+$/.test(step)) ?? 0)) ?? null;
    // feedparser gives titles and notes as sanitised HTML, so markup is compared by its words.
    const words = htmlToText(String(expected));
    const isSame = Array.isArray(actual)
      ? actual.some((each: string | null) => [words, expected].includes(htmlToText(each ?? '')))
      : /^(title|copyright|rights)/.test(field) && actual === words;
    return [
      {
        field,
        expected,
        actual: isSame || (expected === 1 && actual === true) ? expected : actual,
      },
    ];
  } catch (error) {
    return [{ field, expected, actual: messageOf(error) }];
  }
}

function fromPython(literal: string): unknown {
  if (literal.startsWith('(')) {
    const [year = 0, month = 1, ...rest] = (literal.match(/\d+/g) ?? []).slice(0, 6).map(Number);
    return new Date(Date.UTC(year, month - 1, ...rest)).toISOString();
  }
  if (!/["']$/.test(literal)) return JSON.parse(literal.toLowerCase().replace('none', 'null'));
  return literal
    .replace(/^u?.|.$/g, '')
    .replace(
      /\\(?:x(..)|u(....)|U(.{8})|(.))/g,
      (_escape, ...[x, u, wide, other]: (string | undefined)[]) =>
        other === undefined
          ? String.fromCodePoint(Number.parseInt(x ?? u ?? wide ?? '', 16))
          : other.replace('n', '\n'),
    );
}
