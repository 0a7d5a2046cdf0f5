import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { programsSkipReason, withMachinePath } from '#testing/programs.ts';
import { skipReason } from '#testing/requirements.ts';
import { LAUNCHER, test as base } from '../cli/podferry.ts';
import { skipFor } from '../support/skip.ts';

/** Runs Node for Windows under Wine, with this machine's files on Z: and `$DRIVE_E` as E:. */
const WINDOWS_NODE = process.env.PODFERRY_WINDOWS_NODE;
const FAULTS = path.join(import.meta.dirname, 'windows-faults.cjs');

export const DRIVE = 'E:\\';

export const windowsPath = (file: string) => `Z:${file.replaceAll('/', '\\')}`;

/** What this machine's ffprobe reads in a file that Windows wrote. */
export function probe(file: string) {
  const words = ['-v', 'error', '-of', 'json', '-show_format', '-show_streams', file];
  const { format, streams } = JSON.parse(execFileSync('ffprobe', words, { encoding: 'utf8' }));
  const [{ codec_name: codec, sample_rate: rate, channels }] = streams;
  return { codec, rate: Number(rate), channels, seconds: Number(format.duration), ...format.tags };
}

export const test = base.extend<{
  /** Has a space and a letter outside ASCII in its path, as a user's folder may. */
  home: string;
  /** The folder that Windows sees as E:. */
  drive: string;
  /** Runs a command that must succeed, and returns its JSON. */
  onWindows: (...words: string[]) => Promise<unknown>;
}>({
  home: ({ folder }, provide) => provide(path.join(folder, 'Zoë Ørsted', 'Podferry')),
  async drive({ folder }, provide) {
    mkdirSync(path.join(folder, 'drive'));
    await provide(path.join(folder, 'drive'));
  },
  async onWindows({ folder, home, drive }, provide) {
    skipFor(
      skipReason(Boolean(WINDOWS_NODE), 'Node for Windows under Wine, in PODFERRY_WINDOWS_NODE') ??
        programsSkipReason('ffprobe'),
    );
    const env = { ...withMachinePath(), PODFERRY_HOME: windowsPath(home), DRIVE_E: drive };
    const start = ['--require', windowsPath(FAULTS), windowsPath(LAUNCHER)];
    await provide(async (...words) => {
      const { stdout } = await promisify(execFile)(WINDOWS_NODE, [...start, ...words, '--json'], {
        cwd: folder,
        env,
      }).catch((error) => {
        throw new Error(`${error.message}\n${error.stdout}`);
      });
      return JSON.parse(stdout);
    });
  },
});
