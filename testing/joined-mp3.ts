import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import installer from '@ffmpeg-installer/ffmpeg';
import { makeTempFolder, removeFolder } from './folders.ts';

/** A tone in the format of `extension`, as an encoder leaves it: with its own tags and headers. */
export function encoded(extension: string, seconds: number, ...options: string[]) {
  const folder = makeTempFolder();
  const file = path.join(folder, `tone.${extension}`);
  const tone = ['-f', 'lavfi', '-i', `sine=440:r=24000:d=${seconds}`];
  try {
    execFileSync(installer.path, ['-v', 'error', ...tone, ...options, file]);
    return readFileSync(file);
  } finally {
    removeFolder(folder);
  }
}

/** 180 seconds whose Xing header counts 30: two files joined, as ad insertion does it. */
export function joinedMp3() {
  return Buffer.concat([encoded('mp3', 30, '-q:a', '0'), encoded('mp3', 150, '-q:a', '9')]);
}
