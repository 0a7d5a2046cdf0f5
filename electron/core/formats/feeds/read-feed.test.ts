import { describe, expect, test } from 'vitest';
import { item, read, rss } from '#testing/feeds.ts';

const AUDIO = 'https://example.org/a.mp3';
const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';

describe('formats', () => {
  const plain = (version) =>
    `<rss version="${version}"><channel><title>Tides</title><item><title>One</title><enclosure url="${AUDIO}"/></item></channel></rss>`;
  const rdf = (namespace) =>
    `<rdf:RDF ${RDF} xmlns="${namespace}" xmlns:e="http://purl.oclc.org/net/rss_2.0/enc#"><channel><title>Tides</title></channel><item rdf:about="x"><title>One</title><e:enclosure rdf:resource="${AUDIO}" e:type="audio/mpeg"/></item></rdf:RDF>`;
  const atom = (attributes) =>
    `<feed ${attributes}><title>Tides</title><entry><title>One</title><link rel="enclosure" href="${AUDIO}"/></entry></feed>`;
  test.each([
    ['rss0.9', rdf('http://my.netscape.com/rdf/simple/0.9/')],
    ['rss0.91', plain('0.91')],
    ['rss0.92', plain('0.92')],
    ['rss1.0', rdf('http://purl.org/rss/1.0/')],
    ['rss2.0', plain('2.0')],
    ['rss2.0', plain('2.0').replace('<rss', '<rss xmlns="https://example.org/own"')],
    ['atom0.3', atom('version="0.3" xmlns="http://purl.org/atom/ns#"')],
    ['atom1.0', atom('xmlns="http://www.w3.org/2005/Atom"')],
    ['atom1.0', atom('xmlns:a="http://www.w3.org/2005/Atom"').replace(/<(\/?)/g, '<$1a:')],
    ['atom1.0', atom('')],
  ])('%s is read into the one model (%#)', (format, xml) => {
    expect(read(xml)).toMatchObject({
      format,
      title: 'Tides',
      items: [{ title: 'One', enclosures: [{ url: AUDIO }] }],
    });
  });
});

test.each([
  ['any prefix', 'xmlns:i="http://www.itunes.com/dtds/podcast-1.0.dtd"', 'i', 90],
  ['a slip of case', 'xmlns:itunes="http://www.itunes.com/DTDs/Podcast-1.0.dtd"', 'itunes', 90],
  ['no declaration', '', 'itunes', 90],
  [
    'the usual prefix for something else',
    'xmlns:itunes="https://example.org/other"',
    'itunes',
    null,
  ],
])('a namespace with %s goes by its URL', (_name, declaration, prefix, seconds) => {
  const feed = read(rss(item('One', `<${prefix}:duration>1:30</${prefix}:duration>`), declaration));
  expect(feed.items[0].durationSeconds).toBe(seconds);
});

test('each field comes from whichever dialect gives it', () => {
  const feed = read(
    rss(`
    <dc:title>Tides</dc:title><itunes:subtitle>Short</itunes:subtitle><dc:description>Long</dc:description>
    <dc:language>nb</dc:language><media:thumbnail url="https://example.org/c.jpg"/>
    <dc:creator>Desk A</dc:creator><dc:creator>Desk B</dc:creator><dc:publisher>House</dc:publisher>
    <managingEditor>ed@example.org (Editor)</managingEditor><webMaster>Web &lt;web@example.org&gt;</webMaster>
    <creativeCommons:license>https://example.org/by</creativeCommons:license><dc:rights>2026</dc:rights>
    <admin:generatorAgent rdf:resource="https://example.org/tool"/><dc:date>2026-05-01</dc:date>
    <itunes:category text="Science"><itunes:category text="Nature"/></itunes:category><dc:subject>Sea</dc:subject>
    <atom:link rel="self" href="https://example.org/feed"/><atom:link rel="hub" href="https://example.org/hub"/>
    <atom:link rel="payment" href="https://example.org/pay"/><atom:link rel="next" href="?page=2"/>
    <atom:link rel="related" href="https://example.org/other" title="Other"/>
    <ttl>60</ttl><skipHours><hour>24</hour><hour>3</hour></skipHours><skipDays><day>Monday</day></skipDays>
    <sy:updatePeriod>weekly</sy:updatePeriod><itunes:type>Serial</itunes:type><itunes:complete>Yes</itunes:complete>
    ${item('One', '<description>Brief</description><xhtml:body><p>Full<br/>text</p></xhtml:body>')}
    ${item('Two', '<fullitem>All</fullitem><psc:chapters><psc:chapter start="1:02.5" title="Pier"/></psc:chapters>')}`),
    { url: 'https://example.org/feed' },
  );
  expect(feed).toMatchObject({
    title: 'Tides',
    summary: 'Short',
    description: 'Long',
    language: 'nb',
    imageUrl: 'https://example.org/c.jpg',
    author: { name: 'Desk A' },
    contributors: [{ name: 'Desk B' }],
    publisher: { name: 'House' },
    editor: { name: 'Editor', email: 'ed@example.org' },
    webmaster: { name: 'Web', email: 'web@example.org' },
    license: 'https://example.org/by',
    copyright: '2026',
    generator: 'https://example.org/tool',
    publishedAt: '2026-05-01T00:00:00.000Z',
    categories: [{ path: ['Science', 'Nature'], scheme: 'itunes' }, { path: ['Sea'] }],
    selfUrl: 'https://example.org/feed',
    hubs: ['https://example.org/hub'],
    paymentUrl: 'https://example.org/pay',
    paging: { next: 'https://example.org/feed?page=2' },
    related: [{ url: 'https://example.org/other', title: 'Other' }],
    ttlMinutes: 60,
    skipHours: [0, 3],
    skipDays: [1],
    syndication: { period: 'weekly', frequency: 1 },
    order: 'serial',
    complete: true,
    extensions: [],
    items: [
      { summary: 'Brief', description: '<p>Full<br>text</p>' },
      { description: 'All', chapters: [{ startSeconds: 62.5, title: 'Pier' }] },
    ],
  });
});

test("Atom's kinds of text keep their meaning", () => {
  const { items } = read(`<feed xmlns="http://www.w3.org/2005/Atom">
    <entry><title type="html">A &lt;b>&amp;amp;&lt;/b> B</title><content type="text">1 &lt;b> 2</content></entry>
    <entry><title>A &lt;b> B</title><content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">1 <b>&lt;</b></div></content></entry>
    <entry><title mode="base64">QSBC</title><updated>2026-05-01T00:00:00Z</updated></entry></feed>`);
  expect(items).toMatchObject([
    { title: 'A & B', description: '1 &lt;b&gt; 2' },
    { title: 'A <b> B', description: '1 <b>&lt;</b>' },
    { title: 'A B', publishedAt: '2026-05-01T00:00:00.000Z' },
  ]);
});

test('relative URLs start from xml:base, and that from the URL of the feed', () => {
  const { items } = read(
    rss(
      '<item xml:base="2026/"><link>one</link><enclosure url="../a.mp3"/><description>&lt;a href="b?x=1&amp;amp;y">b&lt;/a></description></item>',
    ),
    { url: 'https://example.org/show/feed.xml' },
  );
  expect(items[0]).toMatchObject({
    link: 'https://example.org/show/2026/one',
    enclosures: [{ url: 'https://example.org/show/a.mp3' }],
    description: '<a href="https://example.org/show/2026/b?x=1&amp;y">b</a>',
  });
});

test('of several enclosures the audio comes first, and each is listed once', () => {
  const { items } = read(
    rss(`<item><enclosure url="https://example.org/a.jpg" type="image/jpeg"/><enclosure url=" ${AUDIO} "/>
    <media:content url="${AUDIO}"/><media:group><media:content url="https://example.org/b" type="video/mp4" duration="7"/></media:group></item>
    <item><media:content url="https://example.org/c.png" medium="image"/></item>`),
  );
  expect(items[0].enclosures.map(({ url }) => url)).toEqual([
    AUDIO,
    'https://example.org/b',
    'https://example.org/a.jpg',
  ]);
  expect(items).toMatchObject([
    { durationSeconds: 7 },
    { enclosures: [], imageUrl: 'https://example.org/c.png' },
  ]);
});

test('what looks like a number stays text', () => {
  const { items } = read(
    rss(item('007', '<guid>1e3</guid>') + item('true', '<guid>12345678901234567890</guid>')),
  );
  expect(items).toMatchObject([
    { title: '007', guid: '1e3' },
    { title: 'true', guid: '12345678901234567890' },
  ]);
});

test('a value that cannot be read is kept as written, and other values are unaffected', () => {
  const feed = read(
    rss(
      item(
        'One',
        '\n<pubDate>soon</pubDate>\n<itunes:duration>long</itunes:duration><podcast:soundbite startTime="x" duration="9">Hi</podcast:soundbite><itunes:season>2</itunes:season>',
      ),
    ),
  );
  expect(feed.items[0]).toMatchObject({
    publishedAt: null,
    durationSeconds: null,
    season: 2,
    podcast: { soundbites: [{ value: 'Hi', duration: 9 }] },
  });
  expect(feed.items[0].unreadable.map(({ place, text }) => `${place}=${text}`).sort()).toEqual([
    'itunes:duration=long',
    'podcast:soundbite@startTime=x',
    'pubDate=soon',
  ]);
  expect(feed.diagnostics[0]).toMatchObject({
    code: 'unreadable-date',
    severity: 'warning',
    line: 2,
  });
});

test('elements of unknown namespaces are kept', () => {
  const feed = read(
    rss(
      '<o:tide o:unit="m" at="6"> <o:height>2</o:height> </o:tide>',
      'xmlns:o="https://example.org/o"',
    ),
  );
  const own = { namespace: 'https://example.org/o', prefix: 'o' };
  expect(feed.extensions).toEqual([
    {
      ...own,
      name: 'tide',
      attributes: [
        { ...own, name: 'unit', value: 'm' },
        { namespace: '', prefix: '', name: 'at', value: '6' },
      ],
      children: [{ ...own, name: 'height', attributes: [], children: ['2'] }],
    },
  ]);
});

test('every podcast: tag is read with its types, under the older URL too', () => {
  const remote = '<p:remoteItem feedGuid="g" itemGuid="i" medium="music"/>';
  const feed = read(
    rss(
      `
    <p:guid>g</p:guid><p:locked owner="o@example.org">yes</p:locked><p:medium>musicL</p:medium><p:block id="Apple">no</p:block>
    <p:trailer url="https://e.org/t" pubdate="Fri, 01 May 2026 00:00:00 GMT" season="2">T</p:trailer>${remote}
    <p:podroll>${remote}</p:podroll><p:publisher>${remote}</p:publisher>
    <p:updateFrequency rrule="FREQ=DAILY" complete="false">Daily</p:updateFrequency>
    <p:podping usesPodping="true"><p:hiveAccount account="tides"/></p:podping>
    <p:funding url="https://e.org/f">Give</p:funding><p:license url="https://e.org/l">own</p:license>
    <p:txt purpose="verify">code</p:txt><p:chat server="e.org" protocol="IRC"/>
    <p:images srcset="https://e.org/s.jpg 100w, https://e.org/l.jpg 900w"/><p:previousUrl>https://e.org/old</p:previousUrl>
    <p:id platform="x" id="1"/><p:contact type="abuse">a@e.org</p:contact><p:category>Sea</p:category>
    <p:indexers><p:block>bot</p:block></p:indexers><p:verify auth="https://e.org/v" pub="key"/>
    <p:liveItem status="LIVE" start="2026-05-01T06:00:00-0600"><title>Now</title><p:contentLink href="https://e.org/live">Listen</p:contentLink></p:liveItem>
    ${item(
      'One',
      `
      <p:transcript url="https://e.org/t.vtt" type="text/vtt"/><p:chapters url="https://e.org/c" type="application/json+chapters"/>
      <p:soundbite startTime="1.5" duration="30"/><p:person role="Guest">Guest one</p:person><p:location geo="geo:1,2">Pier</p:location>
      <p:season name="Spring">2</p:season><p:episode display="Bonus">41.5</p:episode><p:socialInteract protocol="nostr" uri="n:1" priority="1"/>
      <p:image href="https://e.org/i.png" width="600"/>
      <p:alternateEnclosure type="audio/opus" bitrate="32000.5" default="true"><p:source uri="ipfs://x"/><p:integrity type="sri" value="sha256-A"/></p:alternateEnclosure>
      <p:value type="lightning" method="keysend" suggested="0.00000012000"><p:valueRecipient type="node" address="02ab" split="95" fee="true" customKey="696969"/>
        <p:valueTimeSplit startTime="60" duration="10" remotePercentage="80">${remote}</p:valueTimeSplit></p:value>`,
    )}`,
      'xmlns:p="https://github.com/Podcastindex-org/podcast-namespace/blob/main/docs/1.0.md"',
    ),
  );
  const remoteItem = { feedGuid: 'g', itemGuid: 'i', medium: 'music' };
  expect(feed.podcast).toEqual({
    guid: { value: 'g' },
    locked: { value: true, owner: 'o@example.org' },
    medium: { value: 'musicL' },
    blocks: [{ id: 'apple', value: false }],
    trailers: [
      { value: 'T', url: 'https://e.org/t', pubdate: '2026-05-01T00:00:00.000Z', season: 2 },
    ],
    remoteItems: [remoteItem],
    podroll: { remoteItems: [remoteItem] },
    publisher: { remoteItem },
    updateFrequency: { value: 'Daily', rrule: 'FREQ=DAILY', complete: false },
    podping: { usesPodping: true, hiveAccounts: [{ account: 'tides' }] },
    funding: [{ value: 'Give', url: 'https://e.org/f' }],
    license: { value: 'own', url: 'https://e.org/l' },
    texts: [{ purpose: 'verify', value: 'code' }],
    chat: { server: 'e.org', protocol: 'irc' },
    imageSet: { srcset: 'https://e.org/s.jpg 100w, https://e.org/l.jpg 900w' },
    previousUrls: [{ value: 'https://e.org/old' }],
    ids: [{ platform: 'x', id: '1' }],
    contacts: [{ type: 'abuse', value: 'a@e.org' }],
    categories: [{ value: 'Sea' }],
    indexers: { blocks: [{ value: 'bot' }] },
    verify: { auth: 'https://e.org/v', pub: 'key' },
  });
  expect(feed.items[0].podcast).toEqual({
    transcripts: [{ url: 'https://e.org/t.vtt', type: 'text/vtt' }],
    chapters: { url: 'https://e.org/c', type: 'application/json+chapters' },
    soundbites: [{ startTime: 1.5, duration: 30 }],
    people: [{ role: 'guest', value: 'Guest one' }],
    locations: [{ geo: 'geo:1,2', value: 'Pier' }],
    season: { name: 'Spring', value: 2 },
    episode: { display: 'Bonus', value: 41.5 },
    socialInteracts: [{ protocol: 'nostr', uri: 'n:1', priority: 1 }],
    images: [{ href: 'https://e.org/i.png', width: 600 }],
    alternateEnclosures: [
      {
        type: 'audio/opus',
        bitrate: 32_000.5,
        default: true,
        sources: [{ uri: 'ipfs://x' }],
        integrity: { type: 'sri', value: 'sha256-A' },
      },
    ],
    values: [
      {
        type: 'lightning',
        method: 'keysend',
        suggested: 1.2e-7,
        recipients: [{ type: 'node', address: '02ab', split: 95, fee: true, customKey: '696969' }],
        timeSplits: [{ startTime: 60, duration: 10, remotePercentage: 80, remoteItem }],
      },
    ],
  });
  expect(feed).toMatchObject({
    imageUrl: 'https://e.org/l.jpg',
    items: [{ season: 2, number: 41.5, imageUrl: 'https://e.org/i.png' }],
    liveItems: [
      {
        status: 'live',
        start: '2026-05-01T12:00:00.000Z',
        title: 'Now',
        podcast: { contentLinks: [{ value: 'Listen' }] },
      },
    ],
  });
});

test.each([
  ['', 'It is empty'],
  ['<!DOCTYPE html><html><script>"<rss>"</script><body>Log in</body></html>', 'It is a web page'],
  ['{"error":"<rss> not found"}', 'It is JSON'],
  ['<opml><body/></opml>', 'an OPML list'],
  ['<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>', 'starts with <Error>'],
  ['Service unavailable', 'the text "Service unavailable"'],
  ['<rss version="2.0"></rss>', 'holds no channel'],
])('%j is refused with its cause', (document, cause) =>
  expect(() => read(document)).toThrow(cause),
);
