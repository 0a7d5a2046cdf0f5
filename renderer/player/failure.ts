/** The queue waits meanwhile, and a silent server has already had its time. */
const TIMEOUT_MS = 5000;

/** A media element never says what went wrong, so the core is asked again. */
export async function whyUnplayable(source: string): Promise<string> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const response = await fetch(source, { headers: { range: 'bytes=0-' }, signal });
    if (response.status === 502) return await response.text();
    await response.body?.cancel();
    return response.ok
      ? 'The audio broke off, is damaged, or is in a format that the player does not know.'
      : 'The episode’s file is missing.';
  } catch {
    return signal.aborted
      ? 'The server took too long to answer.'
      : 'Podferry could not be reached.';
  }
}
