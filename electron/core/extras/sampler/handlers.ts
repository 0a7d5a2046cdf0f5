import type { samplerChannels } from '#shared/contract/extras/sampler.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import type { Downloads } from '../../features/downloads/downloads.ts';
import { fullPath } from '../../platform/files/full-path.ts';
import type { JobContext } from '../../platform/jobs/jobs.ts';
import type { Uses } from '../../platform/services.ts';
import { addSamples, checkRegion, episodeSource } from './add-samples.ts';
import { applyCopy, planCopy } from './cards/copy-to-card.ts';
import { deleteSound, listSounds } from './cards/sounds.ts';
import { exportSounds, withScratch } from './export.ts';
import { buildPack, exportPack, transientsOf } from './export-pack.ts';
import {
  changePack,
  createPack,
  deletePack,
  getPack,
  listPacks,
  moveSample,
  removeSamples,
  sampleOf,
} from './packs.ts';
import { listRadioSettings, radioSettings, saveRadioSettings } from './radio.ts';
import { gatherSources } from './sources.ts';

export function samplerHandlers(
  services: Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>,
  downloads: Downloads,
): Handlers<typeof samplerChannels> {
  const { db, events, jobs } = services;
  const job = <Value>(
    title: string,
    subject: string | undefined,
    work: (context: JobContext) => Promise<Value>,
  ): Promise<Value> => jobs.run({ kind: 'sampler', title, subject }, work);
  return {
    'packs.list': () =>
      listPacks(services).map(({ id, name, device, samples }) => ({
        id,
        name,
        device,
        sampleCount: samples.length,
      })),
    'packs.get': ({ packId }) => getPack(services, packId),
    'packs.create': ({ name, device }) => createPack(services, name, device),
    'packs.update': ({ packId, name, device, options }) =>
      changePack(services, packId, (pack) => {
        if (options) radioSettings(db, options.settings);
        pack.name = name ?? pack.name;
        pack.device = samplerSpec(device ?? pack.device).id;
        pack.options = options ?? pack.options;
      }),
    'packs.delete': ({ packId }) => deletePack(services, packId),
    'packs.addFiles': ({ packId, sources, slot }) =>
      job('Adding sounds', packId, (context) =>
        withScratch(services, async (scratch) => {
          const { files, errors } = await gatherSources(scratch, sources, context);
          const added = await addSamples(services, packId, files, context, slot);
          return { ...added, errors: [...errors, ...added.errors] };
        }),
      ),
    'packs.addEpisode': ({ packId, episodeId, name, edit }) =>
      job('Adding a sound', packId, async (context) => {
        const source = await episodeSource(services, downloads, episodeId, context);
        const sound = { ...source, name: name ?? source.name, edit };
        return addSamples(services, packId, [sound], context);
      }),
    'packs.editSample': ({ packId, sampleId, name, edit }) =>
      changePack(services, packId, (pack) => {
        if (edit) checkRegion(edit);
        const sample = sampleOf(pack, sampleId);
        Object.assign(sample, { name: name ?? sample.name, edit: edit ?? sample.edit });
      }),
    'packs.moveSample': ({ packId, sampleId, slot }) =>
      changePack(services, packId, (pack) => moveSample(pack, sampleId, slot)),
    'packs.removeSamples': ({ packId, sampleIds }) => removeSamples(services, packId, sampleIds),
    'packs.findTransients': ({ packId, sampleId }) =>
      job('Finding transients', packId, (context) => {
        const pack = getPack(services, packId);
        return transientsOf(services, pack, sampleOf(pack, sampleId), context);
      }),
    'packs.export': ({ packId, out }) =>
      job('Exporting', packId, (context) => {
        const pack = getPack(services, packId);
        return out === undefined
          ? buildPack(services, pack, context)
          : exportPack(services, pack, fullPath(out), context);
      }),
    'sampler.exportFiles': ({ device, paths, out, edit, options }) =>
      job('Exporting', undefined, (context) =>
        withScratch(services, async (scratch) => {
          const spec = samplerSpec(device);
          const given = paths.map((path) => ({ path }));
          const { files, errors } = await gatherSources(scratch, given, context);
          const sources = files.map((file) => ({ label: file.path, ...file, slot: 0, edit }));
          const report = await exportSounds(services, { spec, options, sources, out }, context);
          return { ...report, errors: [...errors, ...report.errors] };
        }),
      ),

    'radioSettings.list': () => listRadioSettings(db),
    'radioSettings.save': ({ name, values }) => {
      saveRadioSettings(db, name, values);
      events.changed('packs.changed');
    },
    'radioSettings.remove': ({ name }) => {
      saveRadioSettings(db, name, null);
      for (const { id } of listPacks(services).filter(({ options }) => options.settings === name)) {
        changePack(services, id, ({ options }) => (options.settings = 'default'));
      }
      events.changed('packs.changed');
    },

    'cards.plan': (request) =>
      job('Looking at the card', undefined, (context) =>
        planCopy(services, { ...request, card: fullPath(request.card) }, context),
      ),
    'cards.apply': (request) =>
      jobs.run({ kind: 'sync', title: 'Copying to the card', subject: 'card' }, (context) =>
        applyCopy(services, { ...request, card: fullPath(request.card) }, context),
      ),
    'cards.sounds': ({ folder }) => listSounds(services.workers, fullPath(folder)),
    'cards.deleteSound': ({ folder, path }) => deleteSound(services.workers, folder, path),
  };
}
