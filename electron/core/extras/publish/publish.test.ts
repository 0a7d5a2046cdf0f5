import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { parseFile } from 'music-metadata';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp, tempFolder } from '#testing/core.ts';
import { staticRoute } from '#testing/feed-server.ts';
import { item, read, rss } from '#testing/feeds.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { programsSkipReason } from '#testing/programs.ts';
import { pythonSkipReason, pythonWith } from '#testing/python.ts';
import { sound, withChapters } from '#testing/sound.ts';
import { ftpServer, ftpSkipReason, sftpServer, sshSkipReason } from '#testing/upload-servers.ts';
import { podcastGuidOf } from './podcast-guid.ts';
import { uploadDueShows } from './scheduled-uploads.ts';

const TITLE = 'Tides ]]> & <b>“more”</b>';

async function publisher({ details = {}, settings = {}, site = tempFolder() } = {}) {
  const [app, server, own] = [openTestApp(), await feedServer(), tempFolder()];
  const show = 'tides';
  await app.call('publish.create', {
    name: show,
    details: { title: TITLE, description: 'The sea', ...details },
    settings: { baseUrl: `${server.origin}/show`, target: site, ...settings },
  });
  const add = async (title, others = {}, file = writeFileIn(own, `${title}.mp3`, mp3(title))) =>
    (await app.call('publish.addEpisodes', { show, paths: [file], details: { title, ...others } }))
      .episodes[0];
  return {
    ...app,
    server,
    site,
    own,
    show,
    add,
    upload: (options = {}) => app.call('publish.upload', { show, ...options }),
    edit: (episode, changes) =>
      app.call('publish.updateEpisode', {
        show,
        episodeId: episode.id,
        details: { ...episode.details, ...changes },
      }),
    feed: () => read(readFileSync(path.join(site, 'feed.xml'))),
  };
}

test("a podcast:guid matches the namespace's published example", () => {
  expect(podcastGuidOf('https://podnews.net/rss/')).toBe('9b024349-ccf0-5f69-a609-6b82873eab3c');
});

test('Podferry subscribes to what it published, and gets the same episodes', async () => {
  const details = {
    editor: 'ed@example.org (Desk)',
    recipients: [{ address: 'a@example.org', split: 9 }],
    verifyCodes: ['code'],
    ownXml: '<o:tide xmlns:o="https://example.org/o">high</o:tide>',
  };
  const { add, upload, call, server, site, show, own, feed } = await publisher({ details });
  const first = await add(
    'Crabs',
    { publishedAt: '2026-05-01T12:00:00.000Z' },
    sound('a.mp3', { args: withChapters(0, 1, 3) }),
  );
  await add('日本', { soundbites: [{ startTime: 0, duration: 1 }] });
  await call('publish.attach', {
    show,
    episodeId: first.id,
    kind: 'transcript',
    path: writeFileIn(own, 'a.txt', Buffer.from('\uFEFFWEBVTT\r\n\r\né', 'utf16le')),
  });
  const { uploaded, errors } = await upload();
  expect([errors, uploaded.map((name) => path.extname(name))]).toEqual([
    [],
    ['.mp3', '.mp3', '.vtt', '.json', '.xsl', '.html', '.xml'],
  ]);
  for (const name of uploaded) {
    const bytes = readFileSync(path.join(site, name));
    expect(readFileSync(path.join(site, `${name}.md5`), 'utf8')).toBe(
      `${createHash('md5').update(bytes).digest('hex')}  ${name}\n`,
    );
    server.route(`/show/${name}`, staticRoute(bytes));
  }
  expect(feed()).toMatchObject({
    title: TITLE,
    editor: { email: 'ed@example.org' },
    extensions: [{ name: 'tide', children: ['high'] }],
    podcast: {
      guid: { value: podcastGuidOf(`${server.origin}/show/feed.xml`) },
      texts: [{ purpose: 'verify' }],
      values: [{ recipients: [{ type: 'lnaddress' }] }],
    },
    items: [
      { podcast: { soundbites: [{ startTime: 0 }] } },
      {
        chapters: [{ title: 'One' }, { startSeconds: 1 }],
        enclosures: [{ length: first.audio.size, type: 'audio/mpeg' }],
      },
    ],
  });
  expect(readFileSync(path.join(site, uploaded[2]), 'utf8')).toBe('WEBVTT\n\né');
  expect(readFileSync(path.join(site, 'index.html'), 'utf8')).not.toContain('<b>');

  await call('shows.subscribe', { urls: [`${server.origin}/show/feed.xml`] });
  expect(await call('downloads.fetch', { choice: 'all' })).toEqual({ downloaded: 2, errors: [] });
  expect((await call('episodes.list', {})).items).toMatchObject([
    { title: '日本' },
    { title: 'Crabs', guid: first.id, durationSeconds: expect.closeTo(3, 0) },
  ]);
  expect(await upload()).toMatchObject({ uploaded: [], skipped: uploaded });
});

const READERS = ['feedparser', 'podcastparser'];

test.for(['rss2.0', 'atom1.0'])(
  'other readers take the %s without complaint',
  async (format, { skip }) => {
    const reason = pythonSkipReason(...READERS) ?? programsSkipReason('xsltproc');
    skip(reason !== null, reason);
    const { add, upload, site } = await publisher({
      settings: { format, encoding: 'ISO-8859-1', timeZone: 'Asia/Tokyo' },
    });
    await add('Café 日本\x07', {
      description: '<p>A ]]> b</p>',
      publishedAt: '2026-05-01T12:00:00.000Z',
    });
    await upload();
    const file = path.join(site, 'feed.xml');
    const script = `
import feedparser, json, podcastparser, sys
a = feedparser.parse(sys.argv[1]); b = podcastparser.parse('http://x/', open(sys.argv[1], 'rb'))
print(json.dumps([bool(a.bozo), a.entries[0].title, len(a.entries[0].enclosures), b['title'], b['episodes'][0]['published'], len(b['episodes'][0]['enclosures'])]))`;
    expect(
      JSON.parse(
        execFileSync(pythonWith(...READERS), ['-W', 'error::UserWarning', '-c', script, file], {
          encoding: 'utf8',
        }),
      ),
    ).toEqual([false, 'Café 日本', 1, TITLE, 1_777_636_800, 1]);
    expect(execFileSync('xsltproc', [file], { encoding: 'utf8' })).toMatch(
      /Café 日本<\/h2>[^]*<audio[^>]*cafe-riben-\w+\.mp3/,
    );
  },
);

test('hidden, scheduled and surplus episodes stay out, and a scheduled episode is uploaded when it is due', async () => {
  const { add, upload, feed, edit, site, services, call, on } = await publisher({
    settings: { newest: 2 },
  });
  const day = (n) => ({ publishedAt: `2026-05-0${n}T00:00:00.000Z` });
  const [, , hidden] = [
    await add('One', day(1)),
    await add('Two', day(2)),
    await add('Three', { ...day(3), hidden: true }),
    await add('Four', day(4)),
  ];
  const later = await add('Later', { publishedAt: '2999-01-01T00:00:00.000Z' });
  await upload();
  expect([
    feed().items.map(({ title }) => title),
    filesIn(site).filter((name) => name.endsWith('.mp3')).length,
  ]).toEqual([['Four', 'Two'], 2]);
  await edit(hidden, { hidden: false });
  await add('Draft');
  await uploadDueShows(services, { call, on });
  expect(feed().items[0].title).toBe('Four');

  const soon = new Date(Date.now() + 500);
  await edit(later, { publishedAt: soon.toISOString() });
  await expect
    .poll(() => uploadDueShows(services, { call, on }).then(() => feed().items[0].title), {
      timeout: 10_000,
    })
    .toBe('Later');
});

test('tags follow the details in the published copy only', async () => {
  const { add, upload, edit, site, own, feed } = await publisher({ settings: { tagFiles: true } });
  const episode = await add('Crabs');
  await upload();
  await edit(episode, { title: 'Hermit crabs', number: 4 });
  expect((await upload()).uploaded).toEqual([episode.audio.name, 'index.html', 'feed.xml']);
  const published = path.join(site, episode.audio.name);
  expect((await parseFile(published)).common).toMatchObject({
    title: 'Hermit crabs',
    album: TITLE,
    track: { no: 4 },
  });
  expect([feed().items[0].enclosures[0].length, readFileSync(path.join(own, 'Crabs.mp3'))]).toEqual(
    [statSync(published).size, mp3('Crabs')],
  );
});

test('clean-up removes our own uploads after their time, and nothing else', async () => {
  const { add, upload, call, show, site, services } = await publisher({
    settings: { cleanUpAfterDays: 7 },
  });
  for (const name of ['index.html', 'feed.xml', 'theirs.mp3']) writeFileIn(site, name, 'theirs');
  const [old, replaced] = [await add('Old'), await add('Replaced')];
  expect((await upload()).warnings).toEqual([
    expect.stringContaining('own index.html'),
    expect.stringContaining('kept as feed.xml.before'),
  ]);
  for (const { id } of [old, replaced])
    await call('publish.deleteEpisode', { show, episodeId: id });
  writeFileIn(site, replaced.audio.name, 'theirs');
  expect((await upload()).removed).toEqual([]);
  services.db.run("UPDATE uploads SET unnamed_since = '2020-01-01' WHERE unnamed_since NOT NULL");
  expect((await upload()).removed).toEqual([old.audio.name]);
  expect(
    filesIn(site).filter((name) => readFileSync(path.join(site, name), 'utf8') === 'theirs'),
  ).toHaveLength(4);
});

test('one episode can have its own target; the hub is told of a changed feed; each run is logged', async () => {
  const [hub, elsewhere] = [await feedServer(), tempFolder()];
  const pings = [];
  const url = hub.route(
    '/hub',
    (request, response) =>
      void text(request).then(
        (body) => (pings.push(new URLSearchParams(body)), response.writeHead(204).end()),
      ),
  );
  const { add, upload, feed, call, show } = await publisher({ details: { hub: url } });
  const { audio } = await add('Big', { target: elsewhere, baseUrl: 'https://cdn.example.org/a' });
  await upload();
  rmSync(path.join(elsewhere, audio.name));
  expect((await upload()).uploaded).toEqual([audio.name]);
  expect(feed()).toMatchObject({
    hubs: [url],
    items: [{ enclosures: [{ url: `https://cdn.example.org/a/${audio.name}` }] }],
  });
  expect(pings.map((ping) => [ping.get('hub.mode'), ping.get('hub.url')])).toEqual([
    ['publish', feed().selfUrl],
  ]);
  expect((await call('publish.runs', { show })).map((run) => run.uploaded.length)).toEqual([1, 4]);
});

describe('starting from a feed', () => {
  const start = (app, xml, site = '') =>
    app.call('publish.createFromFeed', {
      name: 'old',
      source: { path: writeFileIn(tempFolder(), 'f.xml', xml) },
      settings: { baseUrl: 'https://example.org/new', target: site },
    });

  test('keeps its guids and unknown elements; an error in it blocks the upload', async () => {
    const [app, site] = [openTestApp(), tempFolder()];
    const guid = 'dfdd0024-8eaa-5ce2-ad90-c51a800f36b9';
    await start(
      app,
      rss(
        `<title>Old</title><podcast:guid>${guid}</podcast:guid><itunes:new-feed-url>https://example.org/x</itunes:new-feed-url>${item('A', '<guid>007</guid><o:x xmlns:o="urn:o">1</o:x>')}${item('B', '<guid>007</guid>')}`,
      ),
      site,
    );
    const [first, repeat] = await app.call('publish.episodes', { show: 'old' });
    expect([first.details.hidden, repeat.details.hidden]).toEqual([false, true]);
    const episode = { show: 'old', episodeId: repeat.id };
    await app.call('publish.updateEpisode', {
      ...episode,
      details: { ...repeat.details, hidden: false },
    });
    expect([
      (await app.call('publish.upload', { show: 'old' })).errors[0].message,
      filesIn(site),
    ]).toEqual([expect.stringMatching(/same guid.*Hide or delete one/), []]);
    await app.call('publish.deleteEpisode', episode);
    await app.call('publish.upload', { show: 'old' });
    expect(read(readFileSync(path.join(site, 'feed.xml')))).toMatchObject({
      newFeedUrl: null,
      podcast: { guid: { value: guid } },
      items: [
        {
          guid: '007',
          enclosures: [{ url: 'https://example.org/A.mp3' }],
          extensions: [{ namespace: 'urn:o' }],
        },
      ],
    });
  });

  test('is refused where it is locked', async () => {
    await expect(
      start(
        openTestApp(),
        rss('<title>Old</title><podcast:locked owner="o@example.org">yes</podcast:locked>'),
      ),
    ).rejects.toThrow(/locked.*o@example.org/);
  });
});

test.each([
  [{ details: { ownXml: '<a>1 & 2</a>' } }, 'line 1'],
  [{ details: { ownXml: '<o:a/>' } }, 'not declared'],
  [{ settings: { timeZone: 'Nowhere' } }, 'time zone'],
  [{ settings: { baseUrl: 'example.org' } }, 'baseUrl'],
  [{ settings: { target: 'ftp://a%0D%0ADELE%20x@127.0.0.1/' } }, 'control'],
  [{ settings: { target: 'https://example.org' } }, 'A target is'],
])('%j is refused', (given, cause) => expect(publisher(given)).rejects.toThrow(cause));

describe.each([
  ['FTP', () => ftpSkipReason('ftp'), () => ftpServer('ftp', onTestFinished)],
  ['FTPS', () => ftpSkipReason('ftps'), () => ftpServer('ftps', onTestFinished)],
  ['SFTP', sshSkipReason, () => sftpServer(onTestFinished)],
])('over %s', (protocol, needs, start) => {
  test('a connection that is cut leaves the old feed, and the next upload finishes', async ({
    skip,
  }) => {
    skip(needs() !== null, needs());
    const { folder, settings, cutNext, trust } = await start();
    trust();
    const { add, upload, feed, own, call, show } = await publisher({ settings, site: folder });
    await add('One');
    expect((await upload()).errors).toEqual([]);
    const big = mp3('big', 20_000);
    const { audio } = await add('Big', {}, writeFileIn(own, 'big.mp3', big));
    cutNext();
    expect((await upload()).errors).toMatchObject([{ file: audio.name, code: 'network' }]);
    expect([feed().items.length, filesIn(folder).includes(audio.name)]).toEqual([1, false]);

    expect(await upload()).toMatchObject({
      errors: [],
      uploaded: [audio.name, 'index.html', 'feed.xml'],
    });
    expect([
      feed().items.length,
      readFileSync(path.join(folder, audio.name)).equals(big),
      filesIn(folder).length,
    ]).toEqual([2, true, 10]);
    expect(
      JSON.stringify([await call('publish.list', {}), await call('publish.runs', { show })]),
    ).not.toContain('s3cret');
  }, 60_000);

  test('a server that is not trusted, or that refuses the login, gets nothing', async ({
    skip,
  }) => {
    skip(needs() !== null, needs());
    const { folder, settings } = await start();
    const { upload } = await publisher({
      settings: {
        ...settings,
        hostKey: '',
        target: settings.target.replace(protocol === 'FTP' ? 's3cret' : /$/, ''),
      },
      site: folder,
    });
    const expected = {
      FTP: 'refused the login',
      FTPS: 'certificate',
      SFTP: `not known yet. Nothing was sent. If its provider confirms ${settings.hostKey}`,
    };
    expect((await upload()).errors[0].message).toContain(expected[protocol]);
    if (protocol === 'SFTP')
      expect((await upload({ hostKey: 'SHA256:other' })).errors[0].message).toContain('posing');
  });
});

describe('the quick claim', () => {
  const newKeys = () => generateKeyPairSync('ec', { namedCurve: 'P-256' });
  async function claim(payload, { signer = undefined, alg = 'ES256' } = {}) {
    const [{ call, on }, server, keys] = [openTestApp(), await feedServer(), newKeys()];
    const signed = [{ alg }, payload]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const token = `${signed}.${sign('sha256', Buffer.from(signed), { key: signer ?? keys.privateKey, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
    const auth = server.route('/auth', (request, response) => {
      const asked = new URL(request.url, server.origin).searchParams;
      response
        .writeHead(302, {
          location: `${asked.get('consumer')}${asked.get('return_path')}?token=${token}`,
        })
        .end();
    });
    const pub = keys.publicKey.export({ format: 'der', type: 'spki' }).toString('base64');
    on('publish.claimOpened', ({ url }) => void fetch(url).catch(() => undefined));
    return call('publish.claim', {
      source: {
        url: server.route(
          '/feed',
          staticRoute(
            rss(
              `<title>Mine</title><podcast:guid>g</podcast:guid><podcast:verify auth="${auth}" pub="${pub}"/>`,
            ),
          ),
        ),
      },
    });
  }

  test("succeeds with a token that the feed's key has signed", async () => {
    expect(await claim({ accepted: true, guid: 'g' })).toEqual({ title: 'Mine', guid: 'g' });
  });

  test.each([
    [{ accepted: false, failureReason: 'Not yours.' }, {}, 'Not yours.'],
    [{ accepted: true, guid: 'other' }, {}, 'another show'],
    [{ accepted: true, exp: 1 }, {}, 'does not verify'],
    [{ accepted: true }, { alg: 'none' }, 'does not verify'],
    [{ accepted: true }, { signer: newKeys().privateKey }, 'does not verify'],
  ])('fails with %j (%#)', (payload, options, cause) =>
    expect(claim(payload, options)).rejects.toThrow(cause),
  );
});
