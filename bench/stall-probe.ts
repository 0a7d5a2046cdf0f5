// Loaded into the measured process. Each message prints the longest stall since the one before.
import { isMainThread } from 'node:worker_threads';

const TICK_MS = 2;
let [last, longest] = [performance.now(), 0];

function tick(): void {
  const now = performance.now();
  [last, longest] = [now, Math.max(longest, now - last)];
}

if (isMainThread) {
  setInterval(tick, TICK_MS).unref();
  process.on('message', () => {
    tick();
    process.send?.(longest);
    longest = 0;
  });
  process.channel?.unref();
}
