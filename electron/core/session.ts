import { demoChannels } from '#shared/contract/app.ts';
import { restoreChannels } from '#shared/contract/backup.ts';
import type { Endpoint } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { openApp, type App } from './app.ts';
import { createDispatcher } from './platform/dispatcher.ts';
import { EventBus } from './platform/events.ts';
import { cancelled } from './platform/failure.ts';
import type { Home } from './platform/home.ts';
import type { Host } from './platform/host.ts';
import type { JobContext } from './platform/jobs/jobs.ts';
import type { Log } from './platform/log.ts';
import { serveContent } from './serve-content.ts';

export type SessionChannels = typeof demoChannels & typeof restoreChannels;

export interface SessionOptions {
  home: Home;
  host: Host;
  /** The built renderer. */
  interfaceFolder: string;
  /** Start in the demo library. */
  demo?: boolean;
}

/** What a window talks to: the user's library, or for a while the demo's. */
export interface Session extends Endpoint {
  /** Answers a GET for the interface or for media. `route` has no leading slash. */
  serve: (route: string, headers: Headers) => Promise<Response>;
  log: Log;
  close: () => Promise<void>;
}

export async function openSession(options: SessionOptions): Promise<Session> {
  const { home, host, interfaceFolder } = options;
  const openOwn = (): App => openApp({ home, host, resident: true });
  const openDemo = async (job: JobContext): Promise<App> =>
    (await import('./extras/demo/demo.ts')).openDemo({ home, host }, openApp, job);

  const events = new EventBus();
  const forward = (from: App): (() => void) =>
    from.subscribe(({ name, payload }) => events.emit(name, payload));

  let inDemo = options.demo ?? false;
  let app = inDemo
    ? await openDemo({ signal: new AbortController().signal, progress: () => undefined })
    : openOwn();
  let stopForwarding = forward(app);
  let swapping: Promise<unknown> = Promise.resolve();
  let closed = false;

  let reopening: Promise<unknown> = Promise.resolve();

  function refuseDuringSync(): void {
    if (app.services.jobs.list().some(({ kind }) => kind === 'sync')) {
      throw new AppError('busy', 'A sync is running. Let it finish, or cancel it, first.');
    }
  }

  /** Requests wait meanwhile. The library opens again whether or not the work succeeds. */
  function whileClosed(work: () => Promise<void>): Promise<void> {
    refuseDuringSync();
    const done = app
      .close()
      .then(work)
      .finally(() => {
        stopForwarding();
        app = openOwn();
        stopForwarding = forward(app);
        events.emit('app.reset', null);
      });
    reopening = done.catch(() => undefined);
    return done;
  }

  async function restore(file: string): Promise<{ keptAside: string }> {
    if (closed) throw cancelled();
    if (inDemo) throw new AppError('unsupported', 'Leave the demo first.');
    const { restoreBackup } = await import('./features/backup/restore.ts');
    const { keepPayments } = await import('./extras/value/restore.ts');
    return restoreBackup(app.services, file, whileClosed, keepPayments);
  }

  /** The next library opens first, so that a failure leaves the present one as it is. */
  async function swap(toDemo: boolean): Promise<void> {
    if (closed) throw cancelled();
    if (toDemo === inDemo) return;
    const previous = app;
    const { jobs } = previous.services;
    refuseDuringSync();
    app = toDemo
      ? await jobs.run({ kind: 'demo', title: 'Setting up the demo' }, openDemo)
      : openOwn();
    inDemo = toDemo;
    stopForwarding();
    stopForwarding = forward(app);
    events.emit('app.reset', null);
    await previous.close();
  }

  function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const turn = swapping.then(work);
    swapping = turn.catch(() => undefined);
    return turn;
  }

  const log: Log = (message, error) => app.services.log(message, error);
  const dispatchSwap = createDispatcher<SessionChannels>(
    {
      'demo.enter': () => inTurn(() => swap(true)),
      'demo.leave': () => inTurn(() => swap(false)),
      'backup.restore': ({ path }) => inTurn(() => restore(path)),
    },
    log,
  );

  return {
    log,
    subscribe: events.subscribe,
    dispatch: (channel, input) =>
      [demoChannels, restoreChannels].some((group) => Object.hasOwn(group, channel))
        ? dispatchSwap(channel, input)
        : reopening.then(() => app.dispatch(channel, input)),
    serve: (route, headers) =>
      reopening.then(() => serveContent(app.services, interfaceFolder, route, headers)),
    async close() {
      closed = true;
      app.services.jobs.close();
      await swapping;
      await app.close();
    },
  };
}
