import path from 'node:path';
import { openConfStore } from '../core/platform/config/conf-store.ts';
import type { Host } from '../core/platform/host.ts';

/** The bundles lie side by side in dist/. */
export const INTERFACE_FOLDER = path.join(__dirname, 'renderer');

export const nodeHost: Host = {
  workerFile: path.join(__dirname, 'worker.cjs'),
  openStore: openConfStore,
};
