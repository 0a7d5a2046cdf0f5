import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { workerBundle } from '../scripts/bundles.ts';

/** Hundreds of tests start worker threads, which load a bundle in a fraction of the time that the source takes. */
export default async function bundleWorker() {
  // Within the project, so that the bundle finds the native packages.
  const cache = path.resolve('node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(path.join(cache, 'worker-'));
  await build(workerBundle(folder));
  process.env.PODFERRY_TEST_WORKER = path.join(folder, 'worker.cjs');
  return () => rmSync(folder, { recursive: true, force: true });
}
