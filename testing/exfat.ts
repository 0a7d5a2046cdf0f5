import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmdirSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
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

/** A real exFAT volume. Every Podferry on this machine sees it while it is plugged in. */
export function createExfatStick(label: string, megabytes = 32) {
  const folder = makeTempFolder();
  const image = path.join(folder, 'stick.img');
  writeFileSync(image, '');
  truncateSync(image, megabytes * 1024 * 1024);
  run('mkfs.exfat', '-L', label, image);
  const mountPoint = mkdtempSync('/mnt/podferry-test-');
  let loop: string | null = null;

  function unplug() {
    if (loop === null) return;
    spawnSync('umount', ['--lazy', mountPoint]);
    spawnSync('losetup', ['--detach', loop]);
    loop = null;
  }

  return {
    path: mountPoint,
    plugIn() {
      loop = run('losetup', '--find', '--show', image);
      run('mount.exfat-fuse', loop, mountPoint);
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
