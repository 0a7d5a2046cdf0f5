import { app, session, shell } from 'electron';
import type { Log } from '../core/platform/log.ts';
import { INTERFACE_URL, canOpenExternally } from './urls.ts';

/** Pages get no permission and no new window, and stay on the interface. */
export function lockDown(log: Log): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_page, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.on('will-download', (event) => event.preventDefault());
  // With any language set, Chromium fetches its dictionary from Google.
  defaultSession.setSpellCheckerLanguages([]);

  app.on('web-contents-created', (_event, page) => {
    page.on('will-attach-webview', (event) => event.preventDefault());
    page.on('will-navigate', (event) => {
      // A page that reloads itself navigates to where it is.
      if (event.url !== INTERFACE_URL) event.preventDefault();
    });
    page.setWindowOpenHandler(({ url }) => {
      if (canOpenExternally(url)) {
        shell.openExternal(url).catch((error: unknown) => log('Opening a link failed', error));
      }
      return { action: 'deny' };
    });
  });
}
