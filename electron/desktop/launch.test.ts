import path from 'node:path';
import { app } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { setStartAtLogin } from './launch.ts';

vi.mock('electron', () => ({ app: { isPackaged: true, setLoginItemSettings: vi.fn() } }));

test("on Windows, the login item's arguments are left for Electron to quote", async () => {
  const home = path.resolve('My Podcasts');
  vi.stubGlobal('process', { ...process, platform: 'win32', env: { PODFERRY_HOME: home } });
  onTestFinished(() => void vi.unstubAllGlobals());

  await setStartAtLogin(true);
  expect(vi.mocked(app).setLoginItemSettings.mock.calls).toEqual([
    [{ openAtLogin: true, args: [`--home=${home}`, '--hidden'] }],
  ]);
});
