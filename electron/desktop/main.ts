import path from 'node:path';
import { app, dialog } from 'electron';
import { toFailure } from '../core/platform/failure.ts';
import { makeFolderSync } from '../core/platform/files/make-folder.ts';
import { resolveHome } from '../core/platform/home.ts';
import { chosenHome } from './launch.ts';
import { collectOpenRequests } from './open-requests.ts';
import { registerScheme } from './protocol.ts';
import { runDesktop } from './run.ts';

/** As in electron-builder.yml. Windows shows notifications only for the installed shortcut's id. */
const APP_ID = 'app.podferry.Podferry';

const home = resolveHome(chosenHome());

async function start(): Promise<void> {
  // The single-instance lock lives here, so there is one Podferry for each library.
  const userData = path.join(home.folder, 'desktop');
  makeFolderSync(userData);
  app.setPath('userData', userData);
  if (!app.requestSingleInstanceLock()) {
    console.error('Podferry is running already.');
    app.exit();
    return;
  }
  if (process.platform === 'win32')
    app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  registerScheme();
  const requests = collectOpenRequests();
  // With no listener, Electron quits when its last window goes.
  app.on('window-all-closed', () => undefined);
  await app.whenReady();
  await runDesktop(home, requests);
}

async function showStartupError(error: unknown): Promise<void> {
  const message = 'Podferry cannot open its library.';
  const detail = `${toFailure(error).message}\n\nThe library is in ${home.folder}. No episode or device has been touched.`;
  console.error(`${message} ${detail}`);
  await app.whenReady();
  await dialog.showMessageBox({
    type: 'error',
    title: 'Podferry',
    message,
    detail,
    buttons: ['Quit'],
  });
  app.exit(1);
}

start().catch(showStartupError);
