import { onTestFinished } from 'vitest';
import { createClient } from '#shared/contract/client.ts';
import { resolveHome } from '../electron/core/platform/home.ts';
import { openSession } from '../electron/core/session.ts';
import { testHost } from './core.ts';

/** What a window talks to. */
export async function openTestSession(home: string, demo = false) {
  const options = { home: resolveHome(home), host: testHost, interfaceFolder: home, demo };
  const session = await openSession(options);
  let closing;
  const close = () => (closing ??= session.close());
  onTestFinished(close);
  return { ...session, ...createClient(session), close };
}
