import { systemChromium } from '../../scripts/machine.ts';

const executablePath = systemChromium();

export const launchOptions = {
  // The channel is Playwright's own full Chromium, which `npm test` installs where there is no other.
  ...(executablePath ? { executablePath } : { channel: 'chromium' }),
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
};
