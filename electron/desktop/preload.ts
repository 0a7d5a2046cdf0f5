import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { AppEvent, DesktopBridge } from '#shared/contract/index.ts';
import { IPC } from './ipc-names.ts';

const listeners = new Set<(event: AppEvent) => void>();

// The page gets the event alone: Electron's first argument would hand it ipcRenderer.
ipcRenderer.on(IPC.event, (_source, event: AppEvent) => {
  for (const listener of listeners) listener(event);
});

const bridge: DesktopBridge = {
  dispatch: (channel, input) => ipcRenderer.invoke(IPC.call, channel, input),
  subscribe(listener) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
  pathOfFile: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('podferry', bridge);

// React renders and subscribes in its own tasks, which have finished once the page is idle.
window.addEventListener('load', () => {
  requestIdleCallback(() => ipcRenderer.send(IPC.ready), { timeout: 3000 });
});
