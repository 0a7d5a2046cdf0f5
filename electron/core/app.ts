import { createClient } from '#shared/contract/client.ts';
import { directoryChannels } from '#shared/contract/directory.ts';
import type { Endpoint } from '#shared/contract/index.ts';
import { publishChannels } from '#shared/contract/publish.ts';
import { podpingChannels } from '#shared/contract/podping.ts';
import { samplerChannels } from '#shared/contract/sampler.ts';
import { appHandlers } from './app-handlers.ts';
import { backupHandlers } from './backup/handlers.ts';
import { settingsHandlers } from './config/handlers.ts';
import { deviceHandlers } from './devices/handlers.ts';
import { profileHandlers } from './devices/profile-handlers.ts';
import { Profiles } from './devices/profiles.ts';
import { DeviceRegistry } from './devices/registry.ts';
import { titlePreviewHandlers } from './devices/title-preview.ts';
import { watchDevices } from './devices/watcher.ts';
import { discoveryHandlers } from './discovery/handlers.ts';
import { createDispatcher, lazyHandlers } from './dispatcher.ts';
import { Downloads } from './downloads/downloads.ts';
import { downloadHandlers } from './downloads/handlers.ts';
import { watchDownloadFolder } from './downloads/watch-folder.ts';
import { feedHandlers } from './feeds/handlers.ts';
import { gpodderHandlers, gpodderOnSchedule } from './gpodder/handlers.ts';
import type { Home } from './home.ts';
import type { Host } from './host.ts';
import { importHandlers } from './imports/handlers.ts';
import { jobHandlers } from './jobs/jobs.ts';
import { libraryHandlers } from './library/handlers.ts';
import { measureInBackground } from './library/measure-files.ts';
import { refreshOnSchedule } from './library/scheduler.ts';
import { listeningHandlers } from './listening/handlers.ts';
import { keepExtrasOffline } from './listening/offline.ts';
import { Transcripts } from './listening/transcripts/transcripts.ts';
import { watchOutsideChanges } from './outside-changes.ts';
import { playlistHandlers } from './playlists/handlers.ts';
import { Podping } from './podping/podping.ts';
import { processingHandlers } from './processing/handlers.ts';
import { Processor } from './processing/processor.ts';
import { waveformHandlers } from './sampler/peaks/handlers.ts';
import { soundHandlers } from './sampler/sources/handlers.ts';
import { uploadWhenDue } from './publish/when-due.ts';
import { closeServices, createServices, type Services } from './services.ts';
import { autoSync } from './sync/auto-sync.ts';
import { awaitedHandlers } from './sync/feedback/handlers.ts';
import { syncHandlers } from './sync/handlers.ts';
import { prepareAhead } from './sync/prepare-ahead.ts';
import { Syncer } from './sync/syncer.ts';
import { openValue } from './value/handlers.ts';
import { upkeepHandlers, upkeepOnSchedule } from './upkeep/handlers.ts';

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
  podping: Podping;
  /** Cancels what is running, and waits for it to reach a safe point. */
  close: () => Promise<void>;
}

export function openApp({ home, host, resident, demo = false }: AppOptions): App {
  const services = createServices(home, host);
  if (resident) services.db.open();
  const downloads = new Downloads(services);
  const transcripts = new Transcripts(services);
  const profiles = new Profiles(services);
  const registry = new DeviceRegistry(services);
  const processor = new Processor(services);
  const podping = new Podping(services);
  const value = openValue(services, resident);
  const dispatch = createDispatcher(
    {
      ...appHandlers(services, demo),
      ...jobHandlers(services.jobs),
      ...settingsHandlers(services),
      ...libraryHandlers(services, (episodeIds) => downloads.cancel(episodeIds)),
      ...playlistHandlers(services),
      ...listeningHandlers(services, transcripts),
      ...feedHandlers(services),
      ...discoveryHandlers(services),
      ...lazyHandlers(directoryChannels, async () =>
        (await import('./crawl/handlers.ts')).directoryHandlers(services),
      ),
      ...downloadHandlers(services, downloads),
      ...upkeepHandlers(services, downloads),
      ...gpodderHandlers(services, downloads),
      ...backupHandlers(services),
      ...processingHandlers(services),
      ...value.handlers,
      ...titlePreviewHandlers(services),
      ...lazyHandlers(samplerChannels, async () =>
        (await import('./sampler/handlers.ts')).samplerHandlers(services, downloads),
      ),
      ...lazyHandlers(publishChannels, async () =>
        (await import('./publish/handlers.ts')).publishHandlers(services),
      ),
      ...lazyHandlers(podpingChannels, async () =>
        (await import('./podping/handlers.ts')).podpingHandlers(services, podping),
      ),
      ...waveformHandlers(services),
      ...soundHandlers(services, (input) => createClient(endpoint).call('packs.addFiles', input)),
      ...profileHandlers(services, profiles),
      ...importHandlers(services, profiles),
      ...deviceHandlers(services, registry, profiles),
      ...awaitedHandlers(services, downloads),
      ...syncHandlers(
        services,
        new Syncer(services, registry, profiles, processor),
        registry,
        downloads,
      ),
    },
    services.log,
  );

  const running = new Set<Promise<unknown>>();
  function track<Value>(work: Promise<Value>): Promise<Value> {
    const tracked = work.finally(() => running.delete(tracked));
    running.add(tracked);
    return tracked;
  }
  const endpoint: Endpoint = {
    subscribe: services.events.subscribe,
    dispatch: (channel, input) => track(dispatch(channel, input)),
  };

  const stops: (() => unknown)[] = [() => downloads.close(), () => transcripts.close()];
  stops.push(value.close);
  if (resident) {
    const client = createClient(endpoint);
    downloads.resumeQueue();
    podping.start();
    stops.push(
      watchOutsideChanges(services, () => downloads.wake()),
      watchDownloadFolder(services, downloads),
      measureInBackground(services),
      refreshOnSchedule(services),
      keepExtrasOffline(services, transcripts),
      upkeepOnSchedule(services, downloads),
      gpodderOnSchedule(services, client),
      prepareAhead(services, profiles, processor),
      uploadWhenDue(services, client),
      watchDevices(services, registry, (device) => void track(autoSync(services, client, device))),
    );
  }

  return {
    ...endpoint,
    services,
    podping,
    async close() {
      services.jobs.close();
      await Promise.all(stops.map((stop) => stop()));
      while (running.size > 0) await Promise.allSettled(running);
      await podping.close();
      await closeServices(services);
    },
  };
}
