import os from 'node:os';
import path from 'node:path';
import envPaths from 'env-paths';

export interface Home {
  folder: string;
  /** Where audio goes until the user moves it. */
  defaultDownloads: string;
}

/** A custom home keeps its audio inside, so that it stays separate from the default library. */
export function resolveHome(chosen = process.env.PODFERRY_HOME): Home {
  if (chosen) {
    const folder = path.resolve(chosen);
    return { folder, defaultDownloads: path.join(folder, 'downloads') };
  }
  return {
    folder: envPaths('podferry', { suffix: '' }).data,
    defaultDownloads: path.join(os.homedir(), 'Podcasts'),
  };
}
