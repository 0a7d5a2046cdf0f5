import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { PrivateKey } from '@hiveio/dhive';
import { mp3 } from '#testing/audio.ts';
import { CLOUD_TOKEN, hiveChain, payload, podpingCloud, serveShow } from '#testing/podping.ts';
import { signalsSkipReason } from '#testing/requirements.ts';
import { skipFor } from '../support/skip.ts';
import { LAUNCHER, test as base } from './podferry.ts';

function launch(env: NodeJS.ProcessEnv, words: string[], input = '') {
  const child = spawn(process.execPath, [LAUNCHER, 'podping', ...words, '--json'], { env });
  const lines: string[] = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  child.stdin.end(input);
  const ended = once(child, 'close').then(([code]) => code);
  return {
    ended,
    events: () => lines.map((line) => JSON.parse(line)),
    stop: (signal: NodeJS.Signals) => (child.kill(signal), ended),
  };
}

const test = base.extend<{ start: (words: string[], input?: string) => ReturnType<typeof launch> }>(
  {
    async start({ podferry }, provide) {
      const started: ReturnType<typeof launch>[] = [];
      await provide(
        (words, input) => started[started.push(launch(podferry.env, words, input)) - 1]!,
      );
      await Promise.all(started.map(({ stop }) => stop('SIGKILL')));
    },
  },
);

test('watch refreshes a show, and after a kill resumes at its block', async ({
  podferry,
  server,
  start,
}) => {
  skipFor(signalsSkipReason());
  const chain = hiveChain();
  const url = serveShow(server, 'Tides', ['One']);
  await podferry.run('add', url);
  const words = ['watch', '--url', chain.node(server)];
  const first = start(words);
  await expect.poll(first.events).toContainEqual(expect.objectContaining({ phase: 'listening' }));
  serveShow(server, 'Tides', ['Two', 'One']);
  chain.post(payload([url]));
  const refreshed = expect.objectContaining({ event: 'show', title: 'Tides', newEpisodes: 1 });
  await expect.poll(first.events).toContainEqual(refreshed);
  await first.stop('SIGKILL');

  serveShow(server, 'Tides', ['Three', 'Two', 'One']);
  chain.post(payload([url]));
  chain.head += 10;
  const second = start(words);
  await expect.poll(second.events).toContainEqual(refreshed);
  expect(await second.stop('SIGTERM')).toBe(0);
});

test('a kill in mid-drain loses no ping', async ({ podferry, server, start }) => {
  const cloud = podpingCloud(server);
  expect(await start(['setup', 'cloud', '--url', cloud.url], `${CLOUD_TOKEN}\n`).ended).toBe(0);
  const urls = Array.from({ length: 40 }, (_, n) => `https://example.org/${n}.xml`);
  const stuck = new Promise((resolve) => {
    cloud.intercept = (url) => url === urls[15] && (resolve(url), true);
  });
  const sending = start(['send', '-'], `\uFEFF# Feeds\r\n${urls.join('\r\n')}\r\n\r\n`);
  await stuck;
  await sending.stop('SIGKILL');
  cloud.intercept = () => false;
  expect(await podferry.value('podping', 'send')).toEqual({ sent: 25, waiting: 0, errors: [] });
  expect(cloud.pings.map(({ url }) => url)).toEqual(urls);
});

test("the node takes a publisher's ping, and signs it onto Hive", async ({
  folder,
  podferry,
  server,
  start,
}) => {
  skipFor(signalsSkipReason());
  const chain = hiveChain();
  const { token } = await podferry.value('podping', 'publisher', 'add', 'Ann');
  const settings = { podping_hive_nodes: [chain.node(server)] };
  writeFileSync(path.join(folder, 'home', 'config.json'), JSON.stringify(settings));
  const key = PrivateKey.fromSeed('a test key').toString();
  expect(await start(['setup', 'hive', '--account', 'tides'], key).ended).toBe(0);
  const node = start(['node', '--port', '0']);
  await expect.poll(node.events).toMatchObject([{ url: expect.stringContaining('//127.0.0.1:') }]);
  const address = `${node.events()[0].url}?url=https://example.org/a.xml&reason=live&medium=music`;
  const response = await fetch(address, { headers: { authorization: token } });
  expect(await response.text()).toBe('Success!');
  await expect
    .poll(() => chain.broadcasts)
    .toMatchObject([{ operations: [['custom_json', { id: 'pp_music_live' }]] }]);
  expect(await node.stop('SIGTERM')).toBe(0);
});

test('publishing sends a ping', async ({ folder, podferry, server, start }) => {
  const cloud = podpingCloud(server);
  await start(['setup', 'cloud', '--url', cloud.url], CLOUD_TOKEN).ended;
  writeFileSync(path.join(folder, 'one.mp3'), mp3('one'));
  const about = ['--title', 'Tides', '--description', 'The sea'];
  await podferry.run(
    'publish',
    'create',
    'tides',
    ...about,
    '--base-url',
    'https://example.org/t/',
  );
  await podferry.run('publish', 'add', 'tides', 'one.mp3', '--title', 'One');
  expect(await podferry.run('publish', 'upload', 'tides', '--to', 'site')).toMatchObject({
    status: 0,
  });
  expect(cloud.pings).toEqual([
    { url: 'https://example.org/t/feed.xml', reason: 'update', medium: 'podcast' },
  ]);
});
