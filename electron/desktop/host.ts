import path from 'node:path';
import { dialog, safeStorage, session, shell, type OpenDialogOptions } from 'electron';
import Store from 'electron-store';
import type { Host } from '../core/platform/host.ts';
import { keychainCipher } from './cipher.ts';
import { setStartAtLogin } from './launch.ts';
import type { MainWindow } from './main-window.ts';
import type { Notifier } from './notifications.ts';
import { proxyUrl } from './proxy.ts';

export function createDesktopHost(window: MainWindow, notifier: Notifier): Host {
  async function choose(
    title: string,
    properties: OpenDialogOptions['properties'],
  ): Promise<string | null> {
    // macOS shows no title.
    const options = { title, message: title, properties };
    const parent = window.current;
    const { canceled, filePaths } = await (parent
      ? dialog.showOpenDialog(parent, options)
      : dialog.showOpenDialog(options));
    return canceled ? null : (filePaths[0] ?? null);
  }
  return {
    workerFile: path.join(__dirname, 'worker.cjs'),
    openStore: (options) => new Store(options),
    resolveProxy: async (url) => proxyUrl(await session.defaultSession.resolveProxy(url)),
    cipher: keychainCipher(safeStorage, process.platform),
    notify: (notice) => notifier.notify(notice),
    desktop: {
      setStartAtLogin,
      reveal: (file) => shell.showItemInFolder(file),
      async chooseFileToSave(defaultPath) {
        const parent = window.current;
        const { canceled, filePath } = await (parent
          ? dialog.showSaveDialog(parent, { defaultPath })
          : dialog.showSaveDialog({ defaultPath }));
        return canceled ? null : filePath;
      },
      chooseFolder: (title) => choose(title, ['openDirectory', 'createDirectory']),
      chooseFileToOpen: (title) => choose(title, ['openFile']),
    },
  };
}
