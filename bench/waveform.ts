import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { chromium, type Browser } from '@playwright/test';
import { systemChromium } from '../scripts/machine.ts';
import { medians, secondsOf, type Suite } from './figure.ts';
import { downloadShow } from './library-steps.ts';
import { check, withServer } from './programs.ts';
import { ffmpeg, record } from './recordings.ts';

const MINUTES = 60;

/** From the click in the menu of a freshly started Podferry, to the first drawing and to the last peak. */
function openEditor(browser: Browser, home: string): Promise<{ first: number; all: number }> {
  return withServer(home, async ({ url, call }) => {
    const [episodeId = ''] = await call('episodes.ids', {});
    const page = await browser.newPage();
    await page.goto(url);
    await page.getByRole('button', { name: 'Episodes', exact: true }).click();
    await page.getByRole('row').first().click({ button: 'right' });
    const item = page.getByRole('menuitem', { name: 'Send to sampler' });
    // Timed in the page, since Playwright takes a while over a click.
    await page.evaluate(() => addEventListener('pointerup', () => performance.mark('click'), true));
    await item.click();
    const drawn = await page.waitForFunction(() => {
      const canvas = document
        .querySelector('.track-detail .wave > div')
        ?.shadowRoot?.querySelector('canvas');
      return canvas && performance.measure('first', 'click').duration;
    });
    const first = Number(await drawn.jsonValue()) / 1000;
    const { key } = await call('waveform.open', { sound: { episodeId } });
    const { readSeconds } = await call('waveform.view', { key, columns: 1000, complete: true });
    check('Minutes drawn', Math.round(readSeconds / 60), MINUTES);
    const all = await page.evaluate(() => performance.measure('all', 'click').duration / 1000);
    await page.close();
    return { first, all };
  });
}

export const waveform: Suite = async ({ folder, runs }) => {
  const [home, hour] = [path.join(folder, 'home'), path.join(folder, 'hour.mp3')];
  const minute = await record(path.join(folder, 'minute.mp3'), 60, '-q:a', '4');
  await ffmpeg('-stream_loop', String(MINUTES - 1), '-i', minute, '-c', 'copy', hour);
  await downloadShow(home, { episodes: 1, audio: () => [readFileSync(hour)] });
  const browser = await chromium.launch({ executablePath: systemChromium() });
  const seconds = await medians(runs, async () => {
    rmSync(path.join(home, 'cache', 'peaks'), { recursive: true, force: true });
    return {
      ...(await openEditor(browser, home)),
      cached: (await openEditor(browser, home)).all,
      decode: await secondsOf(() => ffmpeg('-i', hour, '-f', 'null', '-')),
    };
  }).finally(() => browser.close());
  return [
    {
      name: "An hour's waveform, first paint",
      value: seconds.first,
      unit: 's',
      target: { atMost: 0.5 },
    },
    {
      name: 'All of it',
      value: seconds.all,
      unit: 's',
      beside: { name: 'ffmpeg decoding', value: seconds.decode },
      target: { atMost: 1.3 },
    },
    { name: 'All of it, cached', value: seconds.cached, unit: 's', target: { atMost: 0.5 } },
  ];
};
