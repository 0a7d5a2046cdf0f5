import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import path from 'node:path';
import type { FfmpegOrigin } from '#shared/contract/processing.ts';
import { AppError } from '#shared/errors.ts';

const NAME = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';

export interface FfmpegBinary {
  path: string;
  origin: FfmpegOrigin;
}

/** A wrong setting is an error, since falling back would hide it. */
export async function findFfmpeg(setting: string | null, home: string): Promise<FfmpegBinary> {
  if (setting !== null) {
    // Windows' "Copy as path" adds the quotes.
    const chosen = path.resolve(home, setting.trim().replace(/^"(.*)"$/, '$1'));
    const found = await firstProgram([chosen, path.join(chosen, NAME)]);
    if (found !== null) return { path: found, origin: 'setting' };
    throw new AppError(
      'invalid-config',
      `There is no program at ${chosen}. Correct or empty the ffmpeg path in the settings.`,
    );
  }
  // A relative entry would run whatever lies in the current folder.
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((f) => path.isAbsolute(f));
  // An app started from the Finder has none of Homebrew's folders in its PATH.
  if (process.platform === 'darwin') folders.push('/opt/homebrew/bin', '/usr/local/bin');
  const installed = await firstProgram(folders.map((folder) => path.join(folder, NAME)));
  if (installed !== null) return { path: installed, origin: 'system' };
  const bundled = await bundledFfmpeg();
  if (bundled !== null) return { path: bundled, origin: 'bundled' };
  throw new AppError(
    'unsupported',
    'ffmpeg was not found. Install it, or give its path in the settings.',
  );
}

async function bundledFfmpeg(): Promise<string | null> {
  // The package throws on a system for which it has no build.
  const installer = await import('@ffmpeg-installer/ffmpeg').catch(() => null);
  if (installer === null) return null;
  return firstProgram([installer.default.path.replace(/app\.asar(?=[\\/])/, '$&.unpacked')]);
}

async function firstProgram(files: string[]): Promise<string | null> {
  for (const file of files) {
    try {
      await access(file, constants.X_OK);
      if ((await stat(file)).isFile()) return file;
    } catch {
      continue;
    }
  }
  return null;
}
