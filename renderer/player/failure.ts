/** A media element never says what went wrong, so the core is asked again. */
export async function whyUnplayable(source: string): Promise<string> {
  try {
    const response = await fetch(source, { headers: { range: 'bytes=0-' } });
    if (response.status === 502) return await response.text();
    await response.body?.cancel();
    return response.ok
      ? 'The audio broke off, is damaged, or is in a format that the player does not know.'
      : 'The episode’s file is missing.';
  } catch {
    return 'Podferry could not be reached.';
  }
}
