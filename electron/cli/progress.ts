import type { Job } from '#shared/contract/jobs.ts';
import { printable } from './output.ts';

const BAR_WIDTH = 24;

/** Draws the newest job on the last line of a terminal, and clears it when there is none. */
export function drawProgress(jobs: readonly Job[]): void {
  const { stderr } = process;
  if (!stderr.isTTY) return;
  const job = jobs.at(-1);
  stderr.cursorTo(0);
  if (job) {
    const bar = '#'.repeat(Math.round((job.fraction ?? 0) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    stderr.write(
      printable(`${job.title} [${bar}] ${job.detail ?? ''}`).slice(0, stderr.columns - 1),
    );
  }
  stderr.clearLine(1);
}
