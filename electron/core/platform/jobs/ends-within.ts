/** Whether `work` succeeds or fails in time. It carries on either way. */
export function endsWithin(work: Promise<unknown>, limitMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    // If this thread was the busy one, an answer that is already waiting still counts.
    const timer = setTimeout(() => setImmediate(resolve, false), limitMs);
    const end = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(end, end);
  });
}
