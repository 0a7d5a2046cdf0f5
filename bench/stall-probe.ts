// Loaded into the measured process. Each signal prints the longest stall since the one before.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  process.on('SIGUSR2', () => {
    console.log(delays.max / 1e6);
    delays.reset();
  });
}
