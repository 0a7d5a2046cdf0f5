import { existsSync } from 'node:fs';

/** The system's Chromium, or undefined for Playwright's own. */
const executablePath = ['/usr/bin/chromium'].find(existsSync);

export const launchOptions = {
  executablePath,
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
};
