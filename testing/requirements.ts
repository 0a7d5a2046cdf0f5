/**
 * The reason to skip a test that needs what this machine lacks, or null to run it.
 * CI must have everything, so there a missing thing is a failure.
 */
export function skipReason(available: boolean, need: string) {
  if (available) return null;
  if (process.env.CI) throw new Error(`This test needs ${need}, and may not be skipped in CI.`);
  return `needs ${need}`;
}
