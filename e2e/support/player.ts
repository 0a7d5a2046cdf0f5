import { expect } from '@playwright/test';
import type { AppWindow } from './window.ts';

export function playerOf({ page, episodes }: AppWindow) {
  const bar = page.getByRole('region', { name: 'Player' });
  const media = () =>
    page
      .locator('video')
      .evaluate(({ currentTime, paused, playbackRate, currentSrc }: HTMLVideoElement) => ({
        currentTime,
        paused,
        playbackRate,
        currentSrc,
      }));
  return {
    bar,
    media,
    press: (name: string) => bar.getByRole('button', { name, exact: true }).click(),
    tab: (name: string) => page.getByRole('tab', { name }).click(),
    async start(title: string) {
      await episodes.row(title).getByText(title, { exact: true }).click();
      await episodes.details.getByRole('button', { name: /^(Play|Resume)$/ }).click();
    },
    /** Waits for the audio to move on from there, which shows that it is really being decoded. */
    async expectPlayingFrom(seconds: number) {
      await expect
        .poll(
          async () => {
            const { currentTime, paused } = await media();
            return !paused && currentTime > seconds + 0.1 && currentTime < seconds + 9;
          },
          { intervals: [100] },
        )
        .toBe(true);
    },
  };
}
