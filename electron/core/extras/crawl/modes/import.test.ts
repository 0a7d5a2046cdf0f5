import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { create } from 'tar';
import { describe, expect, test } from 'vitest';
import { crawlSetup } from '#testing/crawl-setup.ts';
import { album, writeSnapshot, type TestRow } from '#testing/crawl.ts';
import { answers, dropsAfter, inTurn } from '#testing/faulty-routes.ts';
import { rss } from '#testing/feeds.ts';
import { Audit } from '../audit.ts';
import { crawlSnapshot, type ImportOptions } from './import.ts';
import { crawlRows, type NdjsonOptions } from './ndjson.ts';

const MUSIC = 4_630_863;

async function importSetup() {
  const setup = await crawlSetup();
  const { file, server, start, local } = setup;
  const db = file('snapshot.db');
  const base = { ...local, db, dbUrl: `${server.origin}/db.tgz`, batch: 2, allowPrivate: true };
  return {
    ...setup,
    db,
    run: (options: Partial<ImportOptions> = {}) => crawlSnapshot(start(), { ...base, ...options }),
    replay: (options: Partial<NdjsonOptions> = {}) =>
      crawlRows(start(), { ...local, input: file('rows.ndjson'), batch: 2, ...options }),
    archiveOf(rows: TestRow[]) {
      rmSync(file('inner.db'), { force: true });
      writeSnapshot(file('inner.db'), rows);
      create({ gzip: true, sync: true, cwd: file('.'), file: file('a.tgz') }, ['inner.db']);
      return readFileSync(file('a.tgz'));
    },
  };
}

describe('import', () => {
  test('gives a node the music range and Wavlake apart, and the directory everything', async () => {
    const { db, serve, run, node, posting, listed } = await importSetup();
    writeSnapshot(db, [
      { id: 5, url: serve('Wav'), host: 'wavlake.com' },
      { id: MUSIC - 1, url: serve('Early') },
      { id: MUSIC, url: serve('First'), dead: '' },
      { id: MUSIC + 1, url: serve('Dead'), dead: 1 },
      { id: MUSIC + 2, url: serve('Lake'), host: 'wavlake.com' },
      { id: MUSIC + 3, url: serve('Bare', rss('<title>Bare</title>')), podcastGuid: 'from-row' },
    ]);
    expect((await run(posting)).cursor).toBe(MUSIC + 3);
    expect(node.titles()).toEqual(['Bare', 'First']);
    expect(node.posts.map((post) => post.feed_data.feed_guid)).toContain('from-row');
    await run({ ...posting, wavlakeOnly: true });
    await run(posting);
    expect(node.titles()).toEqual(['Bare', 'First', 'Lake', 'Wav']);
    await run();
    expect(await listed()).toEqual(['Bare', 'Early', 'First', 'Lake', 'Wav']);
  });

  test('takes Wavlake one feed at a time, and comes back to one after a 429', async () => {
    const { db, server, serve, run, said } = await importSetup();
    const limited = server.route('/a', inTurn(answers(429), answers(200, {}, album('A'))));
    const rows = [limited, serve('B')].map((url, at) => ({ id: at + 1, url, host: 'wavlake.com' }));
    writeSnapshot(db, rows);
    expect((await run({ wavlakeOnly: true })).accepted).toBe(2);
    expect(said.results.map(({ url }) => url)).toEqual(rows.map(({ url }) => url));
  });

  test('a dry run lists its rows and writes nothing', async () => {
    const { db, run, said, posting, server, serve } = await importSetup();
    const wavlake = 'https://www.wavlake.com/feed/1';
    writeSnapshot(db, [
      { id: 1, url: serve('A') },
      { id: 2, url: wavlake },
    ]);
    await run({ ...posting, dryRun: true, cursor: 0 });
    await run({ ...posting, dryRun: true, wavlakeOnly: true });
    expect(said.lines).toEqual([`1 ${server.origin}/A`, `2 ${wavlake}`]);
    expect(server.requestsFor('/A')).toEqual([]);
    expect([posting.state, posting.skipDb].filter(existsSync)).toEqual([]);
  });

  test('goes on from stophammer-crawler’s cursor', async () => {
    const { db, serve, run, node, posting } = await importSetup();
    writeSnapshot(db, [
      { id: 7, url: serve('Done') },
      { id: 8, url: serve('Next') },
    ]);
    new Sqlite(posting.state)
      .exec(
        `CREATE TABLE import_progress (key TEXT PRIMARY KEY, value TEXT);
        INSERT INTO import_progress VALUES ('last_processed_id:all_feeds', '7')`,
      )
      .close();
    await run(posting);
    expect(node.titles()).toEqual(['Next']);
  });

  test('the skip flags leave out what is known, and never a failure', async () => {
    const { db, serve, server, run, posting } = await importSetup();
    const urls = [
      serve('Music'),
      serve('Talk', album('Talk', '', 'podcast')),
      `${server.origin}/404`,
    ];
    writeSnapshot(
      db,
      urls.map((url, at) => ({ id: at + 1, url })),
    );
    const again = (flags = {}) => run({ ...posting, cursor: 0, ...flags });
    await again();
    expect(await again({ skipKnownNonMusic: true })).toMatchObject({
      skipped: 1,
      unchanged: 1,
      failed: 1,
    });
    expect(await again({ skipKnownSuccess: true })).toMatchObject({
      skipped: 1,
      rejected: 1,
      failed: 1,
    });
  });

  test('refuses loopback by IP address and by name, and the window’s retry does too', async () => {
    const { app, db, serve, server, run, said } = await importSetup();
    const urls = [serve('A'), serve('A').replace('127.0.0.1', 'localhost')];
    writeSnapshot(
      db,
      urls.map((url, at) => ({ id: at + 1, url })),
    );
    await run({ allowPrivate: false });
    const refusal = expect.stringMatching(/private or loopback.*--allow-private/);
    expect(said.results).toMatchObject([{ reason: refusal }, { reason: refusal }]);
    expect((await app.call('directory.retry', {})).failed).toBe(2);
    expect(server.requestsFor('/A')).toEqual([]);
  });
});

describe('the snapshot', () => {
  test('is downloaded through a dropped connection, and refreshed only when changed', async () => {
    const { server, run, archiveOf, serve } = await importSetup();
    const modified = { 'last-modified': 'Fri, 01 May 2026 12:00:00 GMT' };
    const rows = [
      { id: 1, url: serve('A') },
      { id: 2, url: serve('B') },
    ];
    const [first, second] = [archiveOf(rows.slice(0, 1)), archiveOf(rows)];
    server.route(
      '/db.tgz',
      inTurn(
        dropsAfter(99, first),
        answers(200, modified, first),
        answers(304),
        answers(200, {}, second),
      ),
    );
    const count = async (refreshDb = false) => (await run({ dryRun: true, refreshDb })).candidates;
    expect([await count(), await count(), await count(true), await count(true)]).toEqual([
      1, 1, 1, 2,
    ]);
    expect(
      server.requestsFor('/db.tgz').map(({ headers }) => headers['if-modified-since']),
    ).toEqual([undefined, undefined, modified['last-modified'], modified['last-modified']]);
  });

  test('stays as it was when the new archive is cut short or invalid', async () => {
    const { db, server, run, archiveOf, serve } = await importSetup();
    const before = readFileSync(writeSnapshot(db, [{ id: 1, url: serve('A') }]));
    for (const body of [archiveOf([]).subarray(0, 200), '<html>Sorry</html>', '']) {
      server.route('/db.tgz', answers(200, {}, body));
      await expect(run({ refreshDb: true })).rejects.toMatchObject({ code: 'integrity' });
    }
    expect(readFileSync(db)).toEqual(before);
    expect(existsSync(`${db}.partial`)).toBe(false);
  });

  test('never replaces another file', async () => {
    const { db, run } = await importSetup();
    writeFileSync(db, 'My notes, which are no database.');
    await expect(run({ refreshDb: true })).rejects.toThrow(
      'cannot be read as a Podcast Index snapshot',
    );
  });
});

describe('audit rows', () => {
  test('are appended once each, repaired after a crash, locked, and replayed', async () => {
    const { db, server, serve, run, replay, file, node, posting, start } = await importSetup();
    const latin = Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${album('Café')}`,
      'latin1',
    );
    writeSnapshot(db, [
      { id: 1, url: server.route('/a', answers(200, {}, latin)) },
      { id: 2, url: serve('B') },
    ]);
    const auditOutput = file('rows.ndjson');
    const lines = () =>
      readFileSync(auditOutput, 'utf8')
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
    await run();
    await run({ auditOutput, cursor: 0 });
    appendFileSync(auditOutput, '{"source_db":{"feed_gu');
    serve('B', album('B2'));
    await run({ auditOutput, cursor: 0 });
    expect(lines()).toHaveLength(3);
    expect((await replay(posting)).accepted).toBe(3);
    expect(node.titles()).toEqual(['B', 'B2', 'Café']);

    const holder = await Audit.open(auditOutput, false, start().signal);
    await expect(run({ auditOutput, auditReplace: true })).rejects.toMatchObject({ code: 'busy' });
    holder.close();
    await run({ auditOutput, auditReplace: true, cursor: 0 });
    expect(lines()).toHaveLength(2);
  });
});

describe('ndjson', () => {
  const row = (title: string, raw_xml: string | null = album(title)) =>
    JSON.stringify({
      source_db: { feed_guid: '', feed_url: `https://example.org/${title}`, title },
      fetch: {},
      raw_xml,
    });

  test('keeps its place through --limit, and starts again on --reset or a new file', async () => {
    const { replay, file, node, posting } = await importSetup();
    writeFileSync(file('rows.ndjson'), ['A', 'B', 'C'].map((title) => row(title)).join('\n'));
    expect((await replay({ ...posting, dryRun: true })).candidates).toBe(3);
    expect(await replay({ ...posting, limit: 1 })).toMatchObject({ accepted: 1, cursor: 1 });
    expect(await replay(posting)).toMatchObject({ accepted: 2, unchanged: 0, cursor: 3 });
    await replay({ ...posting, reset: true, limit: 2 });
    writeFileSync(file('rows.ndjson'), `${row('D')}\n${row('E')}\n`);
    await replay(posting);
    expect(node.titles()).toEqual(['A', 'A', 'B', 'B', 'C', 'D', 'E']);
  });

  test.each(['utf8', 'latin1', 'utf16le'] as const)('reads %s', async (encoding) => {
    const { replay, file, listed } = await importSetup();
    writeFileSync(file('rows.ndjson'), row('Café crème à Noël'), encoding);
    await replay();
    expect(await listed()).toEqual(['Café crème à Noël']);
  });

  test('names bad lines and goes on, and waits for the end of a line being written', async () => {
    const { replay, file, said, listed } = await importSetup();
    const lines = [
      '\uFEFF{"fetch":{}}',
      'oops',
      '',
      row('Empty', null),
      row('A'),
      row('B').slice(0, 40),
    ];
    writeFileSync(file('rows.ndjson'), lines.join('\r\n'), 'utf16le');
    expect(await replay()).toMatchObject({ accepted: 1, skipped: 1, failed: 3, cursor: 5 });
    expect(said.results[0]).toMatchObject({
      url: 'line 1',
      reason: expect.stringContaining('source_db'),
    });
    appendFileSync(file('rows.ndjson'), row('B').slice(40), 'utf16le');
    await replay();
    expect(await listed()).toEqual(['A', 'B']);
  });
});
