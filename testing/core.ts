import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { createClient } from '#shared/contract/client.ts';
import { openApp } from '../electron/core/app.ts';
import { openConfStore } from '../electron/core/platform/config/conf-store.ts';
import { resolveHome } from '../electron/core/platform/home.ts';
import type { Host } from '../electron/core/platform/host.ts';
import { startFeedServer } from './feed-server.ts';
import { makeTempFolder, removeFolder } from './folders.ts';

export const testHost: Host = {
  workerFile:
    process.env.PODFERRY_TEST_WORKER ??
    fileURLToPath(new URL('../electron/core/worker.ts', import.meta.url)),
  openStore: openConfStore,
};

/** Everything made here goes away when the test ends. */
export function tempFolder() {
  const folder = makeTempFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}

export async function feedServer() {
  const server = await startFeedServer();
  onTestFinished(server.close);
  return server;
}

/** The real core on a real library. */
export function openTestApp({
  home = tempFolder(),
  resident = false,
  host = {} as Partial<Host>,
} = {}) {
  const app = openApp({ home: resolveHome(home), host: { ...testHost, ...host }, resident });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= app.close());
  onTestFinished(close);
  return { ...app, ...createClient(app), home, close };
}

export type TestApp = ReturnType<typeof openTestApp>;
