import { _electron } from '@playwright/test';
import { ELECTRON_FLAGS, installedElectron } from '../scripts/machine.ts';
import { PROJECT } from './programs.ts';

/** From starting Electron until the first shows can be clicked. */
export async function launchSeconds(home: string): Promise<number> {
  const start = performance.now();
  const electron = await _electron.launch({
    executablePath: installedElectron(),
    args: [PROJECT, ...ELECTRON_FLAGS, `--home=${home}`],
  });
  try {
    const page = await electron.firstWindow();
    await page.waitForFunction(() => document.querySelector('main [aria-label=Shows] button'));
    return (performance.now() - start) / 1000;
  } finally {
    await electron.close();
  }
}
