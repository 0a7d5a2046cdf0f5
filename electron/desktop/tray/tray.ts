import { app, Menu, Tray, type MenuItemConstructorOptions as Item } from 'electron';
import { commandOf, type Notice } from '#shared/contract/app.ts';
import type { Client } from '#shared/contract/client.ts';
import type { Device } from '#shared/contract/devices.ts';
import type { Job } from '#shared/contract/jobs.ts';
import { TRAY_ICON } from '../icons.ts';
import type { MainWindow } from '../main-window.ts';
import type { Notifier } from '../notifications.ts';
import { eject, syncNow } from './actions.ts';
import { noticeLine, trayState } from './state.ts';

/** In a menu, a single `&` marks the next letter as a key. */
const asLabel = (text: string): string => text.replaceAll('&', '&&');

/** Returns a function that removes the tray icon. */
export function showTray(client: Client, window: MainWindow, notifier: Notifier): () => void {
  const tray = new Tray(TRAY_ICON);
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', () => window.open());

  let devices: Device[] = [];
  let jobs: Job[] = [];
  let downloads: Parameters<typeof trayState>[2] = [];
  let shown = '';

  async function perform(action: typeof syncNow, device: Device): Promise<void> {
    const outcome = await action(client, device);
    if (outcome === 'ask') {
      window.open({ name: 'open-device', deviceId: device.id });
      return;
    }
    if (outcome === null) return;
    window.send({ name: 'app.notice', payload: outcome });
    notifier.notify(outcome);
  }

  function deviceItem(label: string, targets: Device[], action: typeof syncNow): Item {
    const items = targets.map((device) => ({
      id: device.id,
      label: asLabel(device.label),
      click: () => void perform(action, device),
    }));
    const [only, another] = items;
    if (!only) return { label, enabled: false };
    return another ? { label, submenu: items } : { ...only, label: `${label} (${only.label})` };
  }

  function noticeItem(notice: Notice): Item {
    return { label: asLabel(noticeLine(notice)), click: () => window.open(commandOf(notice)) };
  }

  function draw(): void {
    const { status, problems, syncable, ejectable } = trayState(devices, jobs, downloads);
    const { missed } = notifier;
    const items: Item[] = [
      { label: asLabel(status), enabled: false },
      ...[...problems, ...missed].map(noticeItem),
      { type: 'separator' },
      deviceItem('Sync now', syncable, syncNow),
      deviceItem('Eject', ejectable, eject),
      { type: 'separator' },
      { label: 'Open Podferry', click: () => window.open() },
      { label: 'Quit', click: () => app.quit() },
    ];
    // Setting a menu can close it under the pointer, and progress comes many times a second.
    if (tray.isDestroyed() || JSON.stringify(items) === shown) return;
    shown = JSON.stringify(items);
    tray.setToolTip(`Podferry: ${missed.at(-1)?.title ?? status}`);
    tray.setContextMenu(Menu.buildFromTemplate(items));
  }

  /** If loading fails, the old state is kept. The window shows the error. */
  const loader = (load: () => Promise<unknown>) => (): void =>
    void load().then(draw, () => undefined);
  const loadDevices = loader(async () => (devices = await client.call('devices.list', {})));
  const loadDownloads = loader(async () => (downloads = await client.call('downloads.list', {})));
  const loadJobs = loader(async () => (jobs = await client.call('jobs.list', {})));
  const loadAll = (): void => [loadDevices, loadDownloads, loadJobs].forEach((load) => load());

  const stops = [
    client.on('devices.changed', loadDevices),
    client.on('downloads.changed', loadDownloads),
    client.on('jobs.changed', loadJobs),
    client.on('app.reset', loadAll),
    () => tray.destroy(),
  ];
  notifier.onMissedChange = draw;
  draw();
  loadAll();
  return () => stops.forEach((stop) => stop());
}
