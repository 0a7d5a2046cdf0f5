import { test } from '@playwright/test';

/** Takes what `skipReason` returns. Outside a test, it applies to the whole file. */
export function skipFor(reason: string | null) {
  test.skip(reason !== null, reason ?? '');
}
