import { randomUUID } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import type { publishChannels } from '#shared/contract/extras/publish.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { createChannel } from '#shared/feed/empty.ts';
import type { Publication, PublishedEpisode, PublishSettings } from '#shared/publication.ts';
import { loadFeed } from '../../features/feeds/fetch-feed.ts';
import { writeFeed } from '../../formats/feeds/write-feed.ts';
import { toFailure } from '../../platform/failure.ts';
import { pick } from '../../platform/pick.ts';
import type { Uses } from '../../platform/services.ts';
import { attach, detach } from './attachments.ts';
import { addEpisode, deleteEpisode } from './episodes.ts';
import { parseOwnXml } from './own-xml.ts';
import { podcastGuidOf } from './podcast-guid.ts';
import { FEED_FILE } from './site/compose.ts';
import { previewShow } from './site/files.ts';
import {
  changeShow,
  episodesOf,
  findEpisode,
  findShow,
  insertShow,
  listShows,
  runsOf,
  saveEpisode,
  showFolder,
  type StoredEpisode,
  type StoredShow,
} from './store.ts';
import { normaliseTarget } from './targets/target.ts';
import { uploadShow } from './upload.ts';

type Needs = Uses<'home' | 'db' | 'secrets' | 'events' | 'jobs' | 'workers' | 'http'>;

const toPublication = (show: StoredShow): Publication =>
  pick(show, ['id', 'name', 'guid', 'details', 'settings', 'art', 'changedAt']);
const toEpisode = (episode: StoredEpisode): PublishedEpisode =>
  pick(episode, ['id', 'details', 'audio', 'durationSeconds', 'transcripts', 'art']);

export function publishHandlers(services: Needs): Handlers<typeof publishChannels> {
  const { db, events, jobs, workers } = services;
  const find = (show: string): StoredShow => findShow(services, show);

  async function accept(settings: PublishSettings): Promise<PublishSettings> {
    // Writing is what checks the encoding and the time zone.
    writeFeed({ ...createChannel(), format: settings.format, items: [] }, settings);
    return { ...settings, target: await normaliseTarget(services, settings.target) };
  }

  async function create(
    given: Pick<StoredShow, 'name' | 'details' | 'settings' | 'inherited'> & {
      guid: string | null;
    },
    episodes: StoredEpisode[],
  ): Promise<Publication> {
    parseOwnXml(given.details.ownXml);
    const settings = await accept(given.settings);
    const guid = given.guid ?? podcastGuidOf(settings.baseUrl + FEED_FILE);
    const changedAt = new Date().toISOString();
    const show = { ...given, id: randomUUID(), guid, settings, art: null, changedAt };
    db.transaction(() => {
      insertShow(services, show);
      for (const episode of episodes) saveEpisode(services, show, episode);
    });
    return toPublication(show);
  }

  return {
    'publish.list': () => listShows(services).map(toPublication),
    'publish.episodes': ({ show }) => episodesOf(services, find(show)).map(toEpisode),
    'publish.create': (given) => create({ ...given, guid: null, inherited: {} }, []),
    'publish.createFromFeed': ({ name, source, settings }) =>
      jobs.run({ kind: 'publish', title: 'Reading the feed' }, async ({ signal }) => {
        const document = await loadFeed(services, source, signal);
        const { episodes, ...found } = await workers.run('showFromFeed', document, signal);
        return create({ ...found, name, settings }, episodes);
      }),
    'publish.update': async ({ show, details, settings: given }) => {
      if (details) parseOwnXml(details.ownXml);
      const settings = given && (await accept(given));
      changeShow(services, show, (current) => {
        if (details) current.details = details;
        if (settings) current.settings = settings;
      });
    },
    'publish.delete': async ({ show }) => {
      const found = find(show);
      db.run('DELETE FROM publications WHERE id = ?', found.id);
      events.changed('publish.changed');
      await rm(showFolder(services, found), { recursive: true, force: true });
    },
    'publish.addEpisodes': ({ show, paths, details }) => {
      const about = { kind: 'publish', title: 'Adding episodes', subject: find(show).id } as const;
      return jobs.run(about, async ({ signal, progress }) => {
        const episodes: PublishedEpisode[] = [];
        const errors: string[] = [];
        for (const [at, file] of paths.entries()) {
          progress(at / paths.length, path.basename(file));
          try {
            episodes.push(toEpisode(await addEpisode(services, find(show), file, details, signal)));
          } catch (error) {
            signal.throwIfAborted();
            errors.push(`${path.basename(file)}: ${toFailure(error).message}`);
          }
        }
        return { episodes, errors };
      });
    },
    'publish.updateEpisode': async ({ show, episodeId, details: given }) => {
      parseOwnXml(given.ownXml);
      const details = { ...given, target: await normaliseTarget(services, given.target) };
      changeShow(services, show, (current) =>
        saveEpisode(services, current, { ...findEpisode(services, current, episodeId), details }),
      );
    },
    'publish.deleteEpisode': ({ show, episodeId }) =>
      deleteEpisode(services, find(show), episodeId),
    'publish.attach': (request) => attach(services, find(request.show), request),
    'publish.detach': (request) => detach(services, find(request.show), request),
    'publish.art': async ({ show, name }) => {
      const found = find(show);
      if (found.art?.name !== name) return null;
      return `data:${found.art.type};base64,${await readFile(path.join(showFolder(services, found), found.art.name), 'base64')}`;
    },
    'publish.preview': ({ show }) => previewShow(services, find(show)),
    'publish.upload': async ({ show, to, hostKey }) => {
      const target = to === undefined ? undefined : await normaliseTarget(services, to);
      const { changedAt } = find(show);
      const current = changeShow(services, show, (found) => {
        const { settings } = found;
        if (target !== undefined && target !== settings.target) {
          settings.target = target;
          settings.hostKey = '';
        }
        if (hostKey !== undefined) settings.hostKey = hostKey;
        // The target is not part of the feed, so `changedAt` stays the same.
        return Object.assign(found, { changedAt });
      });
      return jobs.run(
        { kind: 'publish', title: `Uploading ${current.details.title}`, subject: current.id },
        (job) => uploadShow(services, current, job),
      );
    },
    'publish.runs': ({ show }) => runsOf(services, find(show)),
    'publish.claim': ({ source }) =>
      jobs.run({ kind: 'claim', title: 'Claiming a show', subject: 'claim' }, async (job) =>
        (await import('./claim.ts')).claimFeed(services, source, job),
      ),
  };
}
