import { isRequired } from '#testing/requirements.ts';

export interface Skip {
  title: string;
  reason: string | undefined;
}

/** Says why each test skipped. False if PODFERRY_REQUIRE forbids one of the skips. */
export function reportSkips(skips: Skip[]): boolean {
  for (const { title, reason } of skips)
    console.log(`Skipped "${title}": ${reason ?? 'no reason given'}`);
  return !skips.some(({ reason }) => isRequired(reason ?? ''));
}
