import { createClient } from '#shared/contract/client.ts';
import { directoryChannels } from '#shared/contract/extras/directory.ts';
import { podpingChannels } from '#shared/contract/extras/podping.ts';
import { publishChannels } from '#shared/contract/extras/publish.ts';
import { samplerChannels } from '#shared/contract/extras/sampler.ts';
import type { channels, Endpoint } from '#shared/contract/index.ts';
import { Podping } from './extras/podping/podping.ts';
import { uploadWhenDue } from './extras/publish/scheduled-uploads.ts';
import { waveformHandlers } from './extras/sampler/peaks/handlers.ts';
import { soundHandlers } from './extras/sampler/sources/handlers.ts';
import { openValue } from './extras/value/handlers.ts';
import { backupHandlers } from './features/backup/handlers.ts';
import { deviceHandlers } from './features/devices/handlers.ts';
import { profileHandlers } from './features/devices/profile-handlers.ts';
import { Profiles } from './features/devices/profiles.ts';
import { DeviceRegistry } from './features/devices/registry.ts';
import { titlePreviewHandlers } from './features/devices/title-preview.ts';
import { discoveryHandlers } from './features/discovery/handlers.ts';
import { Downloads } from './features/downloads/downloads.ts';
import { downloadHandlers } from './features/downloads/handlers.ts';
import { watchDownloadFolder } from './features/downloads/watch-folder.ts';
import { feedHandlers } from './features/feeds/handlers.ts';
import { gpodderHandlers, gpodderOnSchedule } from './features/gpodder/handlers.ts';
import { importHandlers } from './features/imports/handlers.ts';
import { libraryHandlers } from './features/library/handlers.ts';
import { refreshOnSchedule } from './features/library/refresh/scheduler.ts';
import { listeningHandlers } from './features/listening/handlers.ts';
import { prefetchForOffline } from './features/listening/offline.ts';
import { Transcripts } from './features/listening/transcripts.ts';
import { measureInBackground } from './features/local-files/measure-files.ts';
import { playlistHandlers } from './features/playlists/handlers.ts';
import { UndoLog } from './features/playlists/undo.ts';
import { processingHandlers } from './features/processing/handlers.ts';
import { createProcessor } from './features/processing/processor.ts';
import { findRepeatsInBackground } from './features/repeats/background.ts';
import { repeatHandlers } from './features/repeats/handlers.ts';
import { appHandlers } from './features/settings/app-handlers.ts';
import { settingsHandlers } from './features/settings/handlers.ts';
import { speechHandlers } from './features/speech/handlers.ts';
import { createDispatcher, lazyHandlers } from './platform/dispatcher.ts';
import type { Home } from './platform/home.ts';
import type { Host } from './platform/host.ts';
import { jobHandlers } from './platform/jobs/jobs.ts';
import { neverBlockOnStart } from './platform/jobs/start-program.ts';
import { watchOutsideChanges } from './platform/outside-changes.ts';
import { closeServices, createServices, type Services } from './platform/services.ts';
import type { SessionChannels } from './session.ts';
import { respondToDevices } from './workflows/auto-sync/plug-in.ts';
import { deleteDownloadHandlers } from './workflows/delete-download/delete-download.ts';
import { contentsHandlers } from './workflows/device-contents/handlers.ts';
import { syncHandlers } from './workflows/device-sync/handlers.ts';
import { measureDownloads, prepareAhead } from './workflows/device-sync/prepare-ahead.ts';
import { Syncer } from './workflows/device-sync/syncer.ts';
import { upkeepHandlers, upkeepOnSchedule } from './workflows/upkeep/handlers.ts';

/** Every request but those that swap the library, which the session handles. */
type LibraryChannels = Omit<typeof channels, keyof SessionChannels>;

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
  const transcripts = new Transcripts(services);
  const profiles = new Profiles(services);
  const registry = new DeviceRegistry(services);
  const processor = createProcessor(services);
  const downloads = new Downloads(
    services,
    resident ? undefined : measureDownloads(services, profiles, processor),
  );
  const undoLog = new UndoLog();
  const podping = new Podping(services);
  const value = openValue(services, resident);
  const dispatch = createDispatcher<LibraryChannels>(
    {
      ...appHandlers(services, demo),
      ...jobHandlers(services.jobs),
      ...settingsHandlers(services),
      ...libraryHandlers(services),
      ...playlistHandlers(services, undoLog),
      ...listeningHandlers(services, transcripts),
      ...feedHandlers(services),
      ...discoveryHandlers(services),
      ...lazyHandlers(directoryChannels, async () =>
        (await import('./extras/crawl/handlers.ts')).directoryHandlers(services),
      ),
      ...downloadHandlers(services, downloads),
      ...deleteDownloadHandlers(services, downloads),
      ...upkeepHandlers(services, downloads),
      ...gpodderHandlers(services, downloads),
      ...backupHandlers(services),
      ...processingHandlers(services),
      ...repeatHandlers(services),
      ...value.handlers,
      ...titlePreviewHandlers(services),
      ...speechHandlers(services),
      ...lazyHandlers(samplerChannels, async () =>
        (await import('./extras/sampler/handlers.ts')).samplerHandlers(services, downloads),
      ),
      ...lazyHandlers(publishChannels, async () =>
        (await import('./extras/publish/handlers.ts')).publishHandlers(services),
      ),
      ...lazyHandlers(podpingChannels, async () =>
        (await import('./extras/podping/handlers.ts')).podpingHandlers(services, podping),
      ),
      ...waveformHandlers(services),
      ...soundHandlers(services, (input) => createClient(endpoint).call('packs.addFiles', input)),
      ...profileHandlers(services, profiles),
      ...importHandlers(services, profiles),
      ...deviceHandlers(services, registry, profiles),
      ...contentsHandlers(services, registry, profiles, undoLog),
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
    neverBlockOnStart();
    downloads.resumeQueue();
    podping.start();
    stops.push(
      watchOutsideChanges(services, () => downloads.wake()),
      watchDownloadFolder(services, downloads),
      measureInBackground(services),
      findRepeatsInBackground(services),
      refreshOnSchedule(services),
      prefetchForOffline(services, transcripts),
      upkeepOnSchedule(services, downloads),
      gpodderOnSchedule(services, client),
      prepareAhead(services, profiles, processor),
      uploadWhenDue(services, client),
      respondToDevices(services, client, registry, profiles),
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
