import { access, readdir, readFile } from 'node:fs/promises';
import type { Log } from '../../log.ts';
import { parseMountTable } from './mount-table.ts';
import { mtpPlayers, mtpVolumes } from './mtp.ts';
import { run } from './run.ts';
import { selectVolumes, type Drive, type Volume } from './select.ts';

const DRIVE_ROOTS = Array.from('DEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:\\`);
/** A volume can show up in the mount list a moment before drivelist knows of it. */
const SETTLE_MS = 2500;

/** Asking drivelist starts programs, so it is asked only when a cheap look says something changed. */
export class VolumeDetector {
  readonly #log: Log;
  #last: { glance: string; changedAt: number; volumes: Promise<Volume[]> } | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  async list(): Promise<Volume[]> {
    const glance = await glanceAtMounts();
    if (this.#last?.glance !== glance) {
      this.#last = { glance, changedAt: Date.now(), volumes: this.#detect(glance) };
    } else if (Date.now() - this.#last.changedAt > SETTLE_MS) {
      this.#last = { glance, changedAt: Infinity, volumes: this.#detect(glance) };
    }
    return this.#last.volumes;
  }

  async #detect(glance: string): Promise<Volume[]> {
    const mounts = process.platform === 'linux' ? parseMountTable(glance) : [];
    const players = await Promise.all((await mtpPlayers(mounts)).map(mtpVolumes));
    const volumes = [...selectVolumes(await this.#drives(), mounts), ...players.flat()];
    return Promise.all(
      volumes.map(async (volume) => ({
        ...volume,
        label: volume.label ?? (await labelOf(volume)),
      })),
    );
  }

  async #drives(): Promise<Drive[]> {
    try {
      return await (await import('drivelist')).list();
    } catch (error) {
      this.#log('drivelist is not working, so some volumes may go unnoticed', error);
      return [];
    }
  }
}

async function glanceAtMounts(): Promise<string> {
  if (process.platform === 'linux') {
    const table = await readFile('/proc/self/mountinfo', 'utf8').catch(() => '');
    return [table, ...(await mtpPlayers(parseMountTable(table)))].join('\n');
  }
  if (process.platform !== 'win32') return (await readdir('/Volumes').catch(() => [])).join('\n');
  const found = await Promise.allSettled(DRIVE_ROOTS.map((root) => access(root)));
  return found.map(({ status }) => status).join();
}

/** drivelist has no labels on Windows, nor for the volumes that it misses on Linux. */
async function labelOf({ path, source }: Volume): Promise<string | null> {
  const ask = (...call: Parameters<typeof run>): Promise<string | null> =>
    run(...call).then(
      (label) => label || null,
      () => null,
    );
  if (process.platform === 'win32') {
    const script =
      '[Console]::OutputEncoding = [Text.Encoding]::UTF8; [IO.DriveInfo]::new($env:PODFERRY_VOLUME).VolumeLabel';
    return ask('powershell.exe', ['-NoProfile', '-Command', script], { PODFERRY_VOLUME: path });
  }
  if (!source?.startsWith('/dev/')) return null;
  return (
    (await ask('lsblk', ['--nodeps', '--noheadings', '--output', 'LABEL', source], {
      LC_ALL: 'C.UTF-8',
    })) ??
    ask('blkid', ['--probe', '--no-encoding', '--output', 'value', '--match-tag', 'LABEL', source])
  );
}
