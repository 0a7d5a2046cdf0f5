import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { filesIn, removeFolder, writeFileIn } from '#testing/folders.ts';
import { stockedLibrary } from '#testing/stocked-library.ts';
import { setAutostartEntry } from './autostart-entry.ts';
import { proxyUrl } from './proxy.ts';
import { eject, syncNow } from './tray/actions.ts';
import { trayState } from './tray/state.ts';
import { canOpenExternally, routeOf } from './urls.ts';
import { placeWindow, readWindowState } from './window-state.ts';

test.each([
  ['DIRECT', null],
  ['PROXY cache:8080; DIRECT', 'http://cache:8080'],
  ['HTTPS cache:443', 'https://cache:443'],
  ['SOCKS old:1080;SOCKS5 [::1]:9050', 'socks5://[::1]:9050'],
])('the proxy answer "%s" means %s', (answer, address) => {
  expect(proxyUrl(answer)).toBe(address);
});

test('a proxy that cannot be used is not quietly skipped', () => {
  expect(() => proxyUrl('SOCKS old:1080')).toThrow('SOCKS old:1080');
});

test('only our own URLs have a route, and only web and mail links open outside', () => {
  expect(routeOf('app://podferry/media/art/show/1?v=2')).toBe('media/art/show/1');
  expect(routeOf('app://podferry.example/')).toBeNull();
  const links = ['https://a.example/', 'mailto:a@a.example', 'file:///a', 'smb://a/b', 'https', ''];
  expect(links.filter(canOpenExternally)).toEqual(links.slice(0, 2));
});

test('the autostart entry keeps an awkward path as one word, and goes again', async () => {
  const config = tempFolder();
  vi.stubEnv('XDG_CONFIG_HOME', config);
  onTestFinished(() => void vi.unstubAllEnvs());
  const file = path.join(config, 'autostart', 'podferry.desktop');

  await setAutostartEntry(['/my apps/100% "$x"\\\n/podferry', '--hidden']);
  expect(readFileSync(file, 'utf8').split('\n')).toContain(
    String.raw`Exec="/my apps/100%% \\"\\$x\\"\\\\\n/podferry" "--hidden"`,
  );
  await setAutostartEntry(null);
  expect(existsSync(file)).toBe(false);
});

test('a window returns to its place, unless that screen is gone', () => {
  const laptop = { x: 0, y: 0, width: 1366, height: 728 };
  const monitor = { x: 1366, y: 0, width: 2560, height: 1440 };
  const saved = { x: 1500, y: 100, width: 2000, height: 1200 };
  expect(placeWindow(saved, [laptop, monitor])).toEqual(saved);
  expect(placeWindow(saved, [laptop])).toEqual({ width: 1366, height: 728 });
  expect(placeWindow(undefined, [laptop])).toEqual({ width: 1240, height: 728 });
  expect(readWindowState(writeFileIn(tempFolder(), 'window.json', '{"bounds":'))).toBeNull();
});

test('the tray offers to sync only known devices, and to eject only idle volumes', () => {
  const base = { connected: true, known: true, kind: 'volume', attention: null };
  const devices = [
    { ...base, id: 'player' },
    { ...base, id: 'stranger', known: false },
    { ...base, id: 'folder', kind: 'folder' },
    { ...base, id: 'away', connected: false },
    { ...base, id: 'busy' },
  ];
  const job = { kind: 'sync', subject: 'busy', title: 'Syncing Y1' };
  expect(trayState(devices, [job], [])).toEqual({
    status: 'Syncing Y1…',
    problems: [],
    syncable: [devices[0], devices[2]],
    ejectable: [devices[0], devices[1]],
  });
  const downloads = [{ state: 'active' }, { state: 'failed' }];
  expect(trayState(devices, [], downloads).status).toBe('Downloading 1 episode…');
  expect(trayState(devices, [], []).status).toBe('4 devices connected');
});

test("the tray's Sync now asks first where the setting says so, and reports how it ended", async () => {
  const library = await stockedLibrary();
  const device = await library.call('devices.addFolder', { path: library.device });
  expect(await syncNow(library, device)).toBe('ask');
  expect(filesIn(library.device, { hidden: true })).toEqual([]);

  await library.call('settings.update', { confirm_sync: false });
  expect(await syncNow(library, device)).toMatchObject({ body: '3 added.' });
  expect(filesIn(library.device)).toHaveLength(3);
  expect(await eject(library, device)).toMatchObject({ title: `${device.label} was not ejected` });

  removeFolder(library.device);
  expect(await syncNow(library, device)).toMatchObject({
    title: `${device.label} was not synced`,
    body: `${device.label} is not plugged in.`,
  });
});
