/** The lowest and the highest sample of each bin, in turn. The last bin may be short. */
export function reducePeaks(task: { samples: Int16Array; binFrames: number }): Int16Array {
  const { samples, binFrames } = task;
  const peaks = new Int16Array(Math.ceil(samples.length / binFrames) * 2);
  for (let start = 0, out = 0; start < samples.length; start += binFrames) {
    const end = Math.min(start + binFrames, samples.length);
    let low = samples[start] as number;
    let high = low;
    for (let at = start + 1; at < end; at += 1) {
      const sample = samples[at] as number;
      if (sample < low) low = sample;
      if (sample > high) high = sample;
    }
    peaks[out++] = low;
    peaks[out++] = high;
  }
  return peaks;
}

/** Spreads the pairs from `first` to `last` over some columns. What is not there counts as silence. */
export function toColumns(pairs: Int16Array, first: number, last: number, count: number): number[] {
  const step = (last - first) / count;
  const columns: number[] = [];
  for (let column = 0; column < count; column += 1) {
    const start = Math.floor(first + column * step);
    const end = Math.max(start + 1, Math.floor(first + (column + 1) * step));
    let low = pairs[start * 2] ?? 0;
    let high = pairs[start * 2 + 1] ?? 0;
    for (let at = start + 1; at < end && at * 2 < pairs.length; at += 1) {
      low = Math.min(low, pairs[at * 2] as number);
      high = Math.max(high, pairs[at * 2 + 1] as number);
    }
    columns.push(low, high);
  }
  return columns;
}

/** The frame nearest to `at` where the wave is at zero or changes its sign; null if none does. */
export function nearestCrossing(samples: Int16Array, at: number): number | null {
  function crosses(frame: number): boolean {
    const here = samples[frame];
    if (here === undefined) return false;
    const isCloserThan = (other = here): boolean =>
      here * other < 0 && Math.abs(here) <= Math.abs(other);
    return here === 0 || isCloserThan(samples[frame - 1]) || isCloserThan(samples[frame + 1]);
  }
  for (let distance = 0; distance < samples.length; distance += 1) {
    if (crosses(at - distance)) return at - distance;
    if (crosses(at + distance)) return at + distance;
  }
  return null;
}
