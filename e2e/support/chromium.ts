import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { withMachinePath } from '#testing/programs.ts';
import { skipReason } from '#testing/requirements.ts';
import { systemChromium } from '../../scripts/machine.ts';

// Debian's `chromium` is a shell script.
const env = withMachinePath();
const executablePath = systemChromium(env.PATH);

export const chromiumSkipReason = () =>
  skipReason(
    executablePath !== undefined || existsSync(chromium.executablePath()),
    'Chromium, or PODFERRY_CHROMIUM',
  );

export const launchOptions = {
  // The channel is Playwright's own full Chromium, which `npm test` installs where there is no other.
  ...(executablePath ? { executablePath } : { channel: 'chromium' }),
  env,
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
};
