import path from 'node:path';
import type { Handlers, InputOf, OutputOf } from '#shared/contract/index.ts';
import type { soundChannels, SoundsAdded } from '#shared/contract/extras/sounds.ts';
import { AppError } from '#shared/errors.ts';
import type { JobContext } from '../../../platform/jobs/jobs.ts';
import type { Uses } from '../../../platform/services.ts';
import type { Chosen } from './choose.ts';

type AddFiles = (input: InputOf<'packs.addFiles'>) => Promise<OutputOf<'packs.addFiles'>>;

export function soundHandlers(
  services: Uses<'home' | 'config' | 'secrets' | 'events' | 'jobs' | 'http'>,
  addFiles: AddFiles,
): Handlers<typeof soundChannels> {
  const { jobs, events } = services;
  const onFreesound = <Value>(
    title: string,
    work: (job: JobContext) => Promise<Value>,
  ): Promise<Value> => jobs.run({ kind: 'sounds', title, subject: 'freesound' }, work);

  async function addToPack(packId: string, { files, problems }: Chosen): Promise<SoundsAdded> {
    const { sampleIds = [], errors = [] } =
      files.length > 0 ? await addFiles({ packId, sources: files }) : {};
    const all = [
      ...problems,
      ...errors.map(({ source, message }) => `${path.basename(source)}: ${message}`),
    ];
    if (sampleIds.length > 0) return { added: sampleIds.length, problems: all };
    throw new AppError('not-audio', `Nothing was added. ${all.slice(0, 3).join(' ')}`);
  }

  return {
    async 'catalogue.list'() {
      const { isFetched } = await import('./archives.ts');
      const entries = await (await import('./catalogue.ts')).readCatalogue(services);
      return entries.map((entry) => ({ ...entry, isFetched: isFetched(services, entry.url) }));
    },
    'catalogue.add': async ({ name, url }) =>
      (await import('./catalogue.ts')).addEntry(services, name, url),
    'catalogue.import': async ({ file }) =>
      (await import('./catalogue.ts')).importCatalogue(services, file),
    async 'catalogue.remove'({ key }) {
      const { entryOf, removeEntry } = await import('./catalogue.ts');
      const { url } = await entryOf(services, key);
      await (await import('./archives.ts')).deleteArchive(services, url);
      await removeEntry(services, key);
    },
    async 'catalogue.fetch'({ key }) {
      const { name, url } = await (await import('./catalogue.ts')).entryOf(services, key);
      const { fetchArchive } = await import('./archives.ts');
      const about = {
        kind: 'sounds',
        title: `Fetching ${name}`,
        subject: `archive:${key}`,
      } as const;
      const { contents } = await jobs.run(about, (job) => fetchArchive(services, url, job));
      events.changed('sounds.changed');
      return contents;
    },
    'catalogue.addToPack': async ({ packId, key, paths }) =>
      addToPack(
        packId,
        await (await import('./choose.ts')).chooseFromArchive(services, key, paths),
      ),
    'freesound.status': async () => (await import('./freesound.ts')).freesoundStatus(services),
    'freesound.setKey': async ({ key }) =>
      (await import('./freesound.ts')).setFreesoundKey(services, key),
    'freesound.search': (input) =>
      onFreesound('Searching Freesound', async ({ signal }) =>
        (await import('./freesound.ts')).searchFreesound(services, input, signal),
      ),
    async 'freesound.addToPack'({ packId, ids }) {
      const chosen = await onFreesound('Fetching sounds', async (job) =>
        (await import('./choose.ts')).chooseFromFreesound(services, ids, job),
      );
      return addToPack(packId, chosen);
    },
    async 'sounds.audition'(sound) {
      const { auditionUrl } = await import('./listen.ts');
      if ('id' in sound) {
        const { fetchPreview } = await import('./previews.ts');
        const file = await onFreesound('Fetching a preview', (job) =>
          fetchPreview(services, sound.id, job),
        );
        return auditionUrl(services, file);
      }
      const { chooseFromArchive } = await import('./choose.ts');
      const { files, problems } = await chooseFromArchive(services, sound.key, [sound.path]);
      if (!files[0]) throw new AppError('not-found', problems.join(' '));
      return auditionUrl(services, files[0].path);
    },
  };
}
