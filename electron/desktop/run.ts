import path from 'node:path';
import { app, nativeTheme } from 'electron';
import type { WindowCommand } from '#shared/contract/app.ts';
import { createClient, type Client } from '#shared/contract/client.ts';
import type { Home } from '../core/platform/home.ts';
import { openSession } from '../core/session.ts';
import { createDesktopHost } from './host.ts';
import { connectWindow } from './ipc.ts';
import { startsDemo, startsHidden } from './launch.ts';
import { MainWindow } from './main-window.ts';
import { installMenuBar } from './menu.ts';
import { Notifier } from './notifications.ts';
import type { OpenRequests } from './open-requests.ts';
import { serveScheme } from './protocol.ts';
import { lockDown } from './security.ts';
import { showTray } from './tray/tray.ts';

/** Opens the library, and puts the window, the menu bar and the tray on it. */
export async function runDesktop(home: Home, requests: OpenRequests): Promise<void> {
  const window = new MainWindow();
  const notifier = new Notifier(window);
  const session = await openSession({
    home,
    host: createDesktopHost(window, notifier),
    interfaceFolder: path.join(__dirname, 'renderer'),
    demo: startsDemo(),
  });
  process.on('unhandledRejection', (error) => session.log('Unhandled rejection', error));
  const client = createClient(session);

  lockDown(session.log);
  serveScheme(session);
  connectWindow(session, window);
  installMenuBar((command) => window.open(command), home.folder);
  await followTheme(client);
  const removeTray = showTray(client, window, notifier);

  let quitting = false;
  const open = (command?: WindowCommand): void => {
    if (!quitting) window.open(command);
  };
  app.on('activate', () => open());
  app.on('before-quit', () => window.destroy());
  // A sync must reach a safe point before the process ends.
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (quitting) return;
    quitting = true;
    removeTray();
    void session
      .close()
      .catch((error: unknown) => session.log('Closing the library failed', error))
      .then(() => app.exit());
  });

  if (!startsHidden()) open();
  requests(open);
}

/** The title bar, menus and dialogs follow the setting too. */
function followTheme(client: Client): Promise<void> {
  const apply = async (): Promise<void> => {
    const settings = await client.call('settings.get', {}).catch(() => null);
    nativeTheme.themeSource = settings?.theme ?? 'system';
  };
  client.on('settings.changed', () => void apply());
  client.on('app.reset', () => void apply());
  return apply();
}
