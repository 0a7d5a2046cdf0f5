import type { Endpoint } from '#shared/contract/index.ts';
import { appHandlers } from './app-handlers.ts';
import { settingsHandlers } from './config/handlers.ts';
import { createDispatcher } from './dispatcher.ts';
import type { Home } from './home.ts';
import type { Host } from './host.ts';
import { jobHandlers } from './jobs/jobs.ts';
import { libraryHandlers } from './library/handlers.ts';
import { watchOutsideChanges } from './outside-changes.ts';
import { closeServices, createServices, type Services } from './services.ts';

export interface AppOptions {
  home: Home;
  host: Host;
  /** Whether it stays open: it then resumes downloads, watches for devices and syncs by itself. */
  resident: boolean;
  demo?: boolean;
}

/** One open library. */
export interface App extends Endpoint {
  services: Services;
  /** Cancels what is running, and waits for it to reach a safe point. */
  close: () => Promise<void>;
}

export function openApp({ home, host, resident, demo = false }: AppOptions): App {
  const services = createServices(home, host);
  const dispatch = createDispatcher(
    {
      ...appHandlers(services, demo),
      ...jobHandlers(services.jobs),
      ...settingsHandlers(services),
      ...libraryHandlers(services, () => Promise.resolve()),
    },
    services.log,
  );
  const stopWatching = resident ? watchOutsideChanges(services, () => undefined) : null;
  const requests = new Set<Promise<unknown>>();
  return {
    services,
    subscribe: services.events.subscribe,
    dispatch(channel, input) {
      const request = dispatch(channel, input).finally(() => requests.delete(request));
      requests.add(request);
      return request;
    },
    async close() {
      stopWatching?.();
      services.jobs.close();
      await Promise.all(requests);
      await closeServices(services);
    },
  };
}
