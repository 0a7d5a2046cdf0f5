import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { mp3 } from '#testing/audio.ts';
import { feedServer, openTestApp, tempFolder, type TestApp } from '#testing/core.ts';
import { staticRoute, type Route } from '#testing/feed-server.ts';
import { filesIn, writeFileIn } from '#testing/folders.ts';
import { zipOf } from '#testing/sounds.ts';

const KIT = zipOf([
  ...['kick', 'snare', 'tom'].map((name) => ({ name: `Kit/${name}.mp3`, content: mp3(name) })),
  { name: 'licence.txt', content: 'Free to use.' },
]);
const SET = { key: 'café', name: 'Café drums', url: 'http://127.0.0.1/a.zip' };

const importing = (app: TestApp, content: string | Buffer) =>
  app.call('catalogue.import', { file: writeFileIn(tempFolder(), 'data.json', content) });
const stored = ({ home }: TestApp) =>
  filesIn(home).filter((name) => name.includes('archives') && !name.endsWith('.lock'));

async function withKit(route: Route = staticRoute(KIT), key = 'kit') {
  const [app, server] = [openTestApp(), await feedServer()];
  const url = server.route('/kit.zip', route);
  await importing(app, JSON.stringify({ sets: [{ key, name: 'Kit', url }] }));
  return { app, server, url, fetch: () => app.call('catalogue.fetch', { key }) };
}

test.each(['utf-8', 'utf-16', 'utf-16be', 'windows-1252'])(
  'data.json is read in %s',
  async (encoding) => {
    const app = openTestApp();
    expect(await app.call('catalogue.list', {})).toEqual([]);
    await importing(app, iconv.encode(JSON.stringify({ sets: [SET] }), encoding, { addBOM: true }));
    expect(await app.call('catalogue.list', {})).toEqual([{ ...SET, isFetched: false }]);
  },
);

test('an import overwrites nothing, and lists what it left out', async () => {
  const app = openTestApp();
  await importing(app, JSON.stringify([SET]));
  const sets = [SET, { ...SET, url: 'http://127.0.0.1/b.zip' }, { ...SET, url: 'file:///a.zip' }];
  expect(await importing(app, JSON.stringify({ sets }))).toEqual({
    added: 1,
    known: 1,
    problems: ['Entry 3: url: must be an http or https URL.'],
  });
  await expect(importing(app, '{"profiles": []}')).rejects.toThrow('not a catalogue');
  expect((await app.call('catalogue.list', {})).map(({ key }) => key)).toEqual(['café', 'café-2']);
});

test('an archive is fetched once, and again only when its files have gone', async () => {
  const { app, server, fetch } = await withKit();
  expect(await fetch()).toEqual(await fetch());
  expect(server.requestsFor('/kit.zip')).toHaveLength(1);
  rmSync(path.join(app.home, stored(app).find((name) => name.endsWith('tom.mp3')) ?? 'none'));
  await fetch();
  expect(stored(app)).toHaveLength(5);
  await app.call('catalogue.remove', { key: 'kit' });
  expect(stored(app)).toEqual([]);
});

test('neither a key nor a chosen path leads out of the folder', async () => {
  const key = '../../out';
  const { app, fetch } = await withKit(undefined, key);
  await fetch();
  expect(stored(app)).toHaveLength(5);
  for (const name of stored(app)) expect(name).toMatch(/^sampler\/archives\/[\da-f]+\//);
  await expect(app.call('sounds.audition', { key, path: '../contents.json' })).rejects.toThrow(
    'not in Kit',
  );
});

test('chosen sounds go into a pack with their credits, and outlive the download', async () => {
  const { app, url, fetch } = await withKit();
  const { id: packId } = await app.call('packs.create', { name: 'Drums', device: 'digitakt' });
  await fetch();
  const paths = ['Kit/tom.mp3', 'Kit/kick.mp3'];
  expect(await app.call('catalogue.addToPack', { packId, key: 'kit', paths })).toEqual({
    added: 2,
    problems: [],
  });
  await app.call('catalogue.remove', { key: 'kit' });
  const { folder, files } = await app.call('packs.export', { packId, out: tempFolder() });
  expect(files.map((file) => file.path)).toEqual(['kick.wav', 'tom.wav']);
  const credits = readFileSync(path.join(folder, 'CREDITS.txt'), 'utf8');
  expect(credits).toContain('Free to use.');
  expect(credits).toContain(url);
});

test('a local archive is a source, and a broken archive does not stop the others', async () => {
  const [app, folder] = [openTestApp(), tempFolder()];
  const [broken, kit] = [
    writeFileIn(folder, 'Broken.zip', 'PK'),
    writeFileIn(folder, 'Kit.ZIP', KIT),
  ];
  const out = path.join(folder, 'out');
  const report = await app.call('sampler.exportFiles', {
    device: 'digitakt',
    paths: [broken, kit],
    out,
  });
  expect(report.files[0]).toEqual({ path: 'kick.wav', source: path.join(kit, 'Kit/kick.mp3') });
  expect(report.errors).toMatchObject([{ source: broken, code: 'integrity' }]);
  expect(readFileSync(path.join(out, 'CREDITS.txt'), 'utf8')).toContain('Free to use.');
  expect(filesIn(app.home).filter((name) => name.endsWith('.mp3'))).toEqual([]);

  const { id: packId } = await app.call('packs.create', { name: 'Drums', device: 'digitakt' });
  await app.call('packs.addFiles', { packId, sources: [{ path: kit }] });
  const { samples } = await app.call('packs.get', { packId });
  expect(samples.map(({ name }) => name)).toEqual(['kick', 'snare', 'tom']);
});

test('a web page in place of the archive is reported as such', async () => {
  const { app, fetch } = await withKit(staticRoute('<html>Sign in</html>', 'text/html'));
  await expect(fetch()).rejects.toThrow('leads to a web page');
  expect(stored(app)).toEqual([]);
});

test('a download shows progress, runs once at a time, and leaves nothing when cancelled', async () => {
  const { app, fetch } = await withKit((_, response) => {
    response.writeHead(200, { 'content-length': 200 }).write(Buffer.alloc(100));
  });
  const fetching = fetch();
  await expect.poll(() => app.services.jobs.list()[0]?.fraction, { timeout: 10_000 }).toBe(0.5);
  await expect(fetch()).rejects.toMatchObject({ code: 'busy' });
  app.services.jobs.cancel(app.services.jobs.list()[0]?.id ?? '');
  await expect(fetching).rejects.toMatchObject({ code: 'cancelled' });
  expect(stored(app)).toEqual([]);
});
