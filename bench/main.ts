import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { messageOf } from '#shared/errors.ts';
import { makeTempFolder, removeFolder } from '#testing/folders.ts';
import { crawl } from './crawl.ts';
import { feeds } from './feeds.ts';
import { describe, type Suite } from './figure.ts';
import { largeLibrary } from './large-library.ts';
import { levelling } from './levelling.ts';
import { memory } from './memory.ts';
import { podping } from './podping.ts';
import { repeats } from './repeats.ts';
import { processing } from './processing.ts';
import { sampler } from './sampler.ts';
import { sync } from './sync.ts';
import { waveform } from './waveform.ts';

const SUITES: Record<string, Suite> = {
  feeds,
  sync,
  sampler,
  levelling,
  repeats,
  processing,
  waveform,
  memory,
  library: largeLibrary,
  podping,
  crawl,
};
const COLUMN_WIDTHS = [44, 10, 30, 15];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, keep: { type: 'boolean' } },
});
const runs = Number(values.runs);
if (!(runs >= 1) || positionals.some((name) => !(name in SUITES))) {
  console.error(
    `Usage: npm run bench -- [--runs N] [--keep] [${Object.keys(SUITES).join(' | ')}]...`,
  );
  process.exit(2);
}

process.env.PODFERRY_LOOPBACK_ONLY = '1';
execFileSync(process.execPath, ['scripts/build.ts'], { stdio: 'inherit' });
console.log(
  `${os.availableParallelism()} cores, Node ${process.versions.node}, load ${os.loadavg()[0]}. Medians of ${runs}.`,
);

for (const [name, suite] of Object.entries(SUITES)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const folder = makeTempFolder();
  console.log(`\n${name}${values.keep ? `, in ${folder}` : ''}`);
  try {
    for (const figure of await suite({ folder, runs }))
      console.log(
        `  ${describe(figure)
          .map((cell, at) => cell.padEnd(COLUMN_WIDTHS[at] ?? 0))
          .join(' ')
          .trimEnd()}`,
      );
  } catch (error) {
    console.error(`  Not measured. ${messageOf(error)}`);
    process.exitCode = 1;
  } finally {
    if (!values.keep) removeFolder(folder);
  }
}
