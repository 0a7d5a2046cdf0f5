/**
 * PODFERRY_REQUIRE says what this machine is meant to have: `all`, or a list such as
 * `Electron,Chromium` of words from the needs. `CI` cannot say it, because a hosted runner sets that
 * too and has neither root nor the rigs.
 */
export function isRequired(need: string): boolean {
  const words = (process.env.PODFERRY_REQUIRE ?? '').split(',').map((word) => word.trim());
  return words.some((word) => word === 'all' || (word !== '' && need.includes(word)));
}

/**
 * The reason to skip a test that needs what this machine lacks, or null to run it.
 * Where the need is required, a missing thing is a failure.
 */
export function skipReason(available: boolean, need: string): string | null {
  if (available) return null;
  if (isRequired(need))
    throw new Error(`This test needs ${need}, and PODFERRY_REQUIRE does not let it skip.`);
  return `needs ${need}`;
}

/** On Windows, `kill()` ends a process at once, whatever the signal. */
export const signalsSkipReason = () =>
  skipReason(process.platform !== 'win32', 'signals that a process can handle');
