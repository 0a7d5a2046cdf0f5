import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { makeTempFolder, removeFolder } from './folders.ts';
import { programsSkipReason } from './programs.ts';
import { skipReason } from './requirements.ts';

const run = (command: string, ...words: string[]) =>
  execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe' }).trim();

export function exfatSkipReason() {
  const canMount = process.getuid?.() === 0 && ['/dev/fuse', '/dev/loop-control'].every(existsSync);
  return (
    skipReason(canMount, 'root on Linux, FUSE and loop devices') ??
    // Podferry itself starts the last two, to read the label.
    programsSkipReason('mkfs.exfat', 'mount.exfat-fuse', 'losetup', 'umount', 'lsblk', 'blkid')
  );
}

function processRunning(...words: string[]) {
  const matches = (id: string) => {
    try {
      return readFileSync(`/proc/${id}/cmdline`, 'utf8') === `${words.join('\0')}\0`;
    } catch {
      return false;
    }
  };
  return Number(readdirSync('/proc').find(matches));
}

/** A real exFAT volume. Every Podferry on this machine sees it while it is plugged in. */
export function createExfatStick(label: string, megabytes = 32) {
  const folder = makeTempFolder();
  const image = path.join(folder, 'stick.img');
  writeFileSync(image, '');
  truncateSync(image, megabytes * 1024 * 1024);
  run('mkfs.exfat', '-L', label, image);
  const mountPoint = mkdtempSync('/mnt/podferry-test-');
  let mountedAt = mountPoint;
  let loop: string | null = null;

  function unplug() {
    if (loop === null) return;
    spawnSync('umount', ['--lazy', mountedAt]);
    spawnSync('losetup', ['--detach', loop]);
    loop = null;
  }

  return {
    path: mountPoint,
    plugIn({ at = mountPoint, readOnly = false } = {}) {
      loop = run('losetup', '--find', '--show', image);
      mountedAt = at;
      run('mount.exfat-fuse', ...(readOnly ? ['-o', 'ro'] : []), loop, at);
    },
    /** Until the result is called, every call on the volume hangs, as on a dead network drive. */
    freeze() {
      const driver = processRunning('mount.exfat-fuse', String(loop), mountedAt);
      process.kill(driver, 'SIGSTOP');
      // If the test's own thread gets stuck on the volume, only another thread can free it.
      const rescue = `setTimeout(() => process.kill(${driver}, 'SIGCONT'), 90_000)`;
      const rescuer = new Worker(rescue, { eval: true, execArgv: [] });
      return () => {
        process.kill(driver, 'SIGCONT');
        void rescuer.terminate();
      };
    },
    /** Leaves the empty mount point behind, as real systems may. */
    unplug,
    dispose() {
      unplug();
      rmdirSync(mountPoint);
      removeFolder(folder);
    },
  };
}
