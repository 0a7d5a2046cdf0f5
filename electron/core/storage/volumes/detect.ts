import { readdir, readFile } from 'node:fs/promises';
import { systemCode } from '../../platform/failure.ts';
import { endsWithin } from '../../platform/jobs/ends-within.ts';
import { startingMayBlock } from '../../platform/jobs/start-program.ts';
import type { Log } from '../../platform/log.ts';
import { linuxDrives, probeVolume } from './linux.ts';
import { parseMountTable, type Mount } from './mount-table.ts';
import { mtpPlayers, mtpVolumes } from './mtp.ts';
import { selectVolumes, type Drive, type Volume, type VolumeDetails } from './select.ts';
import { timedReader } from './timed-reads.ts';
import { windowsDrives, windowsSerial } from './windows.ts';

const DRIVE_ROOTS = Array.from('DEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:\\`);
/** A volume can show up in the mount list a moment before the system's tools know of it. */
const SETTLE_MS = 2500;
const DRIVELIST_TIMEOUT_MS = 3000;

/** Listing drives starts programs, so it is done only when a cheap look says something changed. */
export class VolumeDetector {
  readonly #log: Log;
  /** For each drive letter in use, its volume's serial number or the error that it gave. */
  readonly #letters = new Map<string, unknown>();
  readonly #polling = new Set<string>();
  #hasLoggedDrivelist = false;
  #isDrivelistStuck = false;
  #last: { mounts: string; changedAt: number; volumes: Promise<Volume[]> } | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  async list(): Promise<Volume[]> {
    const mounts = await this.#mountList();
    if (this.#last?.mounts !== mounts) {
      this.#last = { mounts, changedAt: Date.now(), volumes: this.#detect(mounts) };
    } else if (Date.now() - this.#last.changedAt > SETTLE_MS) {
      this.#last = { mounts, changedAt: Infinity, volumes: this.#detect(mounts) };
    }
    return this.#last.volumes;
  }

  /** Windows has no mount list to read. Nothing waits for this, since a network drive may hang. */
  pollDriveLetters(): void {
    if (process.platform !== 'win32') return;
    for (const root of DRIVE_ROOTS.filter((each) => !this.#polling.has(each))) {
      this.#polling.add(root);
      void timedReader(root)
        .stat(root)
        .then(
          ({ dev }) => this.#letters.set(root, dev),
          (error: unknown) => {
            const code = systemCode(error);
            if (code === 'ENOENT') this.#letters.delete(root);
            else if (code !== 'ETIMEDOUT') this.#letters.set(root, code);
          },
        )
        .finally(() => this.#polling.delete(root));
    }
  }

  async #mountList(): Promise<string> {
    if (process.platform === 'win32') return [...this.#letters].sort().join();
    if (process.platform !== 'linux') return (await readdir('/Volumes').catch(() => [])).join('\n');
    const table = await readFile('/proc/self/mountinfo', 'utf8').catch(() => '');
    return [table, ...(await mtpPlayers(parseMountTable(table)))].join('\n');
  }

  async #detect(mountList: string): Promise<Volume[]> {
    const mounts = process.platform === 'linux' ? parseMountTable(mountList) : [];
    let asked: Promise<Drive[]> | undefined;
    const askSystem = (): Promise<Drive[]> => (asked ??= this.#systemDrives(mounts));
    const volumes = selectVolumes((await this.#drivelist()) ?? (await askSystem()), mounts);
    // drivelist knows no file system or serial number, and on Windows no label.
    const described = volumes.map(async (volume) => withDetails(volume, await askSystem()));
    const players = (await mtpPlayers(mounts)).map(mtpVolumes);
    return (await Promise.all([...described, ...players])).flat();
  }

  /** Null if it does not work. On Linux it asks each volume for its size, so one that hangs stops it. */
  async #drivelist(): Promise<Drive[] | null> {
    // On Linux it starts lsblk from this thread.
    if (this.#isDrivelistStuck || (await startingMayBlock())) return null;
    try {
      const drives = (await import('drivelist')).list();
      if (await endsWithin(drives, DRIVELIST_TIMEOUT_MS)) return await drives;
      this.#isDrivelistStuck = true;
      void Promise.allSettled([drives]).then(() => (this.#isDrivelistStuck = false));
      return null;
    } catch (error) {
      if (!this.#hasLoggedDrivelist)
        this.#log("drivelist is not working, so the system's own tools are used", error);
      this.#hasLoggedDrivelist = true;
      return null;
    }
  }

  async #systemDrives(mounts: readonly Mount[]): Promise<Drive[]> {
    try {
      if (process.platform === 'win32') return await windowsDrives();
      if (process.platform === 'darwin') return await (await import('./macos.ts')).macosDrives();
      return await linuxDrives(mounts);
    } catch (error) {
      this.#log('The system did not list its drives, so some volumes may go unnoticed', error);
      return [];
    }
  }
}

async function withDetails(volume: Volume, drives: readonly Drive[]): Promise<Volume> {
  const { path, source } = volume;
  const listed = drives.flatMap((drive) => drive.mountpoints).find((each) => each.path === path);
  let probed: VolumeDetails = {};
  if (process.platform === 'win32') probed = { serial: await windowsSerial(path) };
  else if (!listed?.serial && source?.startsWith('/dev/')) probed = await probeVolume(source);
  const type = (listed?.fileSystem || probed.fileSystem)?.toLowerCase();
  return {
    ...volume,
    label: volume.label || listed?.label || probed.label || null,
    fileSystem: type?.replace(/^(vfat|msdos|fat\d*)$/, 'fat'),
    serial: listed?.serial || probed.serial,
  };
}
