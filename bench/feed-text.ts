const COMMON = 'the and of to in we about with this that for on our week how from'.split(' ');
const SYLLABLES = 'ba ce di fo gu ha ke li mo nu pa re si to vu wa ber con dis ing ter ment'.split(
  ' ',
);
const VOCABULARY = 50_000;
const FIRST_DATE = Date.UTC(2020, 0, 1);
const WEEK_MS = 7 * 86_400_000;

/** The words of a language: a few very common, and a long tail. */
export function wordOfRank(rank: number): string {
  let word = COMMON[rank];
  if (word !== undefined) return word;
  word = '';
  for (let rest = rank; rest > 0; rest = Math.floor(rest / SYLLABLES.length))
    word += SYLLABLES[rest % SYLLABLES.length] ?? '';
  return word;
}

const WORDS = Array.from({ length: VOCABULARY }, (_, rank) => wordOfRank(rank));

function prose(seed: number): (count: number) => string {
  let state = seed;
  const random = (): number =>
    (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  return (count) =>
    Array.from({ length: count }, () => WORDS[Math.floor(VOCABULARY ** random()) - 1]).join(' ');
}

/** About 1,550 bytes an episode, always the same for the same numbers. */
export function feedText(origin: string, show: number, episodes: number): string {
  const items = Array.from({ length: episodes }, (_, at) => {
    const [number, words] = [episodes - at, prose(show * 100_003 + episodes - at)];
    const page = `https://example.org/${show}/${number}`;
    return `<item><title>${number}: ${words(6)}</title><link>${page}</link><guid isPermaLink="false">${show}-${number}</guid>
<pubDate>${new Date(FIRST_DATE + ((number * WEEK_MS) % (6 * 52 * WEEK_MS)) + show * 60_000).toUTCString()}</pubDate>
<description><![CDATA[<p>${words(95)}.</p><p>${words(50)} &amp; <a href="${page}/more">${words(3)}</a>.</p>]]></description>
<itunes:subtitle>${words(14)}</itunes:subtitle><itunes:duration>${900 + ((show + number * 37) % 4000)}</itunes:duration>
<itunes:episode>${number}</itunes:episode><itunes:explicit>false</itunes:explicit>
<enclosure url="${origin}/audio/${show}/${number}.mp3" length="1000000" type="audio/mpeg"/></item>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"><channel><title>Show ${show} ${prose(show)(2)}</title>
<link>https://example.org/${show}</link><description>${prose(show + 1)(40)}</description><language>en</language>
${items.join('\n')}</channel></rss>`;
}
