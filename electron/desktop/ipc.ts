import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import type { Endpoint } from '#shared/contract/index.ts';
import type { Result } from '#shared/errors.ts';
import { IPC } from './ipc-names.ts';
import type { MainWindow } from './main-window.ts';
import { routeOf } from './urls.ts';

const REFUSAL: Result<never> = {
  ok: false,
  error: { code: 'unsupported', message: 'Podferry answers only its own window.' },
};

/** Joins the window to the core: requests one way, events the other. */
export function connectWindow(endpoint: Endpoint, window: MainWindow): void {
  const isOurs = ({ sender, senderFrame }: IpcMainInvokeEvent): boolean =>
    sender === window.current?.webContents &&
    senderFrame === sender.mainFrame &&
    routeOf(senderFrame.url) === '';

  ipcMain.handle(IPC.call, (event, channel: unknown, input: unknown) =>
    isOurs(event) ? endpoint.dispatch(String(channel), input) : REFUSAL,
  );
  endpoint.subscribe((event) => window.send(event));
}
