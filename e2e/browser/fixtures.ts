import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { test as base, expect } from '@playwright/test';
import { startFeedServer, type FeedServer } from '#testing/feed-server.ts';
import { makeTempFolder, removeFolder } from '#testing/folders.ts';
import { LAUNCHER } from '../cli/podferry.ts';
import { chromiumSkipReason, launchOptions } from '../support/chromium.ts';
import { skipFor } from '../support/skip.ts';
import { windowOf, type AppWindow } from '../support/window.ts';

export const TECH_SHOW = {
  title: 'My Tech Podcast',
  episodes: [
    { title: 'Episode about Go', number: 6 },
    { title: 'Episode about Rust', number: 7 },
    { title: 'Episode about Zig', number: 8 },
  ],
};

interface Fixtures {
  skipWithoutChromium: void;
  /** Holds `home`, `player` and whatever else a test needs on disk. */
  folder: string;
  player: string;
  feeds: FeedServer;
  server: { url: string; stop: () => Promise<unknown> };
  /** The window on the real core, with an empty library. */
  app: AppWindow;
}

export const test = base.extend<Fixtures>({
  launchOptions: [launchOptions, { scope: 'worker' }],
  skipWithoutChromium: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern
    ({}, use) => {
      skipFor(chromiumSkipReason());
      return use();
    },
    { auto: true },
  ],
  viewport: { width: 1100, height: 720 },
  locale: 'en-GB',
  // eslint-disable-next-line no-empty-pattern -- as above
  async folder({}, use) {
    const folder = makeTempFolder();
    await use(folder);
    removeFolder(folder);
  },
  async player({ folder }, use) {
    mkdirSync(path.join(folder, 'Player'));
    await use(path.join(folder, 'Player'));
  },
  // eslint-disable-next-line no-empty-pattern -- as above
  async feeds({}, use) {
    const feeds = await startFeedServer();
    await use(feeds);
    feeds.close();
  },
  async server({ folder }, use) {
    const child = spawn(process.execPath, [LAUNCHER, 'serve', '--json'], {
      env: { ...process.env, PODFERRY_HOME: path.join(folder, 'home') },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(child, 'exit');
    const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
    expect(line, 'podferry serve prints its address').toEqual(expect.any(String));
    const stop = () => (child.kill('SIGINT'), exited);
    await use({ url: JSON.parse(line).url, stop });
    await stop();
  },
  async app({ page, server }, use) {
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) problems.push(message.text());
    });
    await page.goto(server.url);
    await use(windowOf(page));
    expect(problems).toEqual([]);
  },
});
