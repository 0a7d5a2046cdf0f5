import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { programsSkipReason, withMachinePath } from './programs.ts';
import { skipReason } from './requirements.ts';

/** A program that boots Linux with `<folder>/stick.img` mounted, runs `<folder>/job.sh`, and cuts the power. */
const RIG = process.env.PODFERRY_FAT_RIG;
const ENV = { ...withMachinePath(), LC_ALL: 'C.UTF-8', MTOOLS_SKIP_CHECK: '1' };
/** The smallest size that makes FAT32, in kilobytes. Its clusters of 512 bytes make even small folders grow. */
const SMALLEST = 34_000;
/** What fsck says of any volume that was not unmounted. */
const HARMLESS =
  /^(fsck\.fat|There are differences between boot|This is mostly harmless|\s+65:01\/00|\s+Not automatically|Dirty bit|\s+Automatically removing dirty|Free cluster summary|\s+Auto-correcting|Leaving filesystem|.*: \d+ files, |$)/;

export const MOUNT_POINT = '/media/PLAYER';
export const SNAPSHOT_EACH_FLUSH = path.join(import.meta.dirname, 'snapshot-each-flush.cjs');

export function fatSkipReason() {
  return (
    skipReason(Boolean(RIG), 'a kernel with a FAT32 driver, in PODFERRY_FAT_RIG') ??
    programsSkipReason('bash', 'cp', 'mkfs.vfat', 'fsck.vfat', 'mcopy', 'mdir')
  );
}

/** Reads and writes a FAT image with mtools and fsck, as a player or another computer would. */
function fatImage(file: string) {
  const mtool = (tool: string, ...words: string[]) =>
    execFileSync(tool, ['-i', file, ...words], { encoding: 'utf8', env: ENV, stdio: 'pipe' });
  return {
    file,
    /** In directory order. */
    names: (folder: string) =>
      mtool('mdir', '-a', '-b', `::/${folder}`)
        .split('\n')
        .filter(Boolean)
        .map((line) => path.posix.basename(line)),
    /** Copies everything to a new folder beside the image. */
    extract() {
      const folder = mkdtempSync(`${file}-`);
      mtool('mcopy', '-s', '-m', '::/*', folder);
      return folder;
    },
    add: (source: string, target = '') => mtool('mcopy', '-s', source, `::/${target}`),
    damage: () =>
      spawnSync('fsck.vfat', ['-n', file], { encoding: 'utf8', env: ENV })
        .stdout.split('\n')
        .filter((line) => !HARMLESS.test(line)),
  };
}

/**
 * A FAT32 stick on a real kernel. A job may call `snapshot NAME`, which saves what is on the medium
 * at that moment, and `insert NAME`, which plugs such a snapshot in.
 */
export function createFatStick(folder: string) {
  const image = path.join(folder, 'stick.img');
  const snapshots = path.join(folder, 'snapshots');
  mkdirSync(snapshots);
  execFileSync('mkfs.vfat', ['-C', '-F', '32', '-s', '1', '-n', 'PLAYER', image, `${SMALLEST}`]);

  // The guest cannot see past its own caches, so it asks for the copy and waits.
  function takeSnapshots() {
    for (const request of readdirSync(snapshots).filter((name) => name.endsWith('.wanted'))) {
      const file = path.join(snapshots, request);
      execFileSync('cp', ['--sparse=always', image, file]);
      renameSync(file, file.replace(/\.wanted$/, '.img'));
    }
  }

  return {
    ...fatImage(image),
    snapshot: (name: string) => fatImage(path.join(snapshots, `${name}.img`)),
    snapshotNames: () =>
      readdirSync(snapshots).flatMap((name) => /^(.*)\.img$/.exec(name)?.[1] ?? []),
    /** Runs the lines in bash, and pulls the stick the moment that they end. Returns their output. */
    async run(...lines: string[]) {
      const prelude = `
        set -e
        export PODFERRY_LOOPBACK_ONLY=1 SNAPSHOTS='${snapshots}'
        snapshot() { : >"$SNAPSHOTS/$1.wanted"; until [ -e "$SNAPSHOTS/$1.img" ]; do sleep 0.02; done; }
        insert() {
          local options=$(awk '$2 == "${MOUNT_POINT}" { print $4 }' /proc/mounts)
          local device=$(awk '$2 == "${MOUNT_POINT}" { print $1 }' /proc/mounts)
          busybox umount ${MOUNT_POINT}
          dd if="$SNAPSHOTS/$1.img" of=$device bs=1M conv=fsync status=none
          busybox mount -t vfat -o "\${options#r?,}" $device ${MOUNT_POINT}
        }`;
      writeFileSync(path.join(folder, 'job.sh'), [prelude, ...lines, ''].join('\n'));
      const child = spawn('bash', [RIG!, folder], {
        env: { ...withMachinePath(), LIMIT: '1200' },
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      const timer = setInterval(takeSnapshots, 10);
      const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
      clearInterval(timer);
      rmSync(path.join(folder, 'job.sh'));
      if (status !== 0) throw new Error(`The job ended with status ${status}:\n${output}`);
      return output;
    },
  };
}
