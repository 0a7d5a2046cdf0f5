import type { Notice } from '#shared/contract/app.ts';
import { AppError } from '#shared/errors.ts';
import type { OpenStore } from './config/config.ts';
import type { Cipher } from './config/secrets.ts';

/** What only the desktop app can do. */
export interface Desktop {
  chooseFolder: (title: string) => Promise<string | null>;
  chooseFileToOpen: (title: string) => Promise<string | null>;
  chooseFileToSave: (name: string) => Promise<string | null>;
  reveal: (file: string) => void;
  setStartAtLogin: (enabled: boolean) => Promise<void>;
}

/** What differs between the desktop app, the web host and the command line. */
export interface Host {
  /** The script that worker threads run. */
  workerFile: string;
  openStore: OpenStore;
  /** The URL of the proxy for a URL, or null to go direct. Without it, the environment decides. */
  resolveProxy?: (url: string) => Promise<string | null>;
  cipher?: Cipher;
  notify?: (notice: Notice) => void;
  desktop?: Desktop;
}

export function requireDesktop(host: Host): Desktop {
  if (host.desktop) return host.desktop;
  throw new AppError('unsupported', 'Only the desktop app can do this.');
}
