import Conf from 'conf';
import type { OpenStore } from './config.ts';

/** electron-store's base class, for the hosts that run without Electron. */
export const openConfStore: OpenStore = (options) => new Conf(options);
