import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { AppError } from '#shared/errors.ts';
import { layOutPack } from '#shared/sampler/layout.ts';
import { packOptionsSchema, packSchema, type Pack, type Sample } from '#shared/sampler/pack.ts';
import { samplerSpec } from '#shared/sampler/specs.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'home' | 'db' | 'events'>;

export function packFolder({ home }: Uses<'home'>, { id }: Pick<Pack, 'id'>): string {
  return path.join(home.folder, 'packs', id);
}

export function listPacks({ db }: Uses<'db'>): Pack[] {
  return db
    .column<string>('SELECT pack FROM packs ORDER BY rowid')
    .map((text) => packSchema.parse(JSON.parse(text)));
}

export function getPack({ db }: Uses<'db'>, id: string): Pack {
  const [text] = db.column<string>('SELECT pack FROM packs WHERE id = ?', id);
  if (text === undefined) throw new AppError('not-found', 'This pack has been deleted.');
  return packSchema.parse(JSON.parse(text));
}

export function sampleOf({ samples }: Pack, sampleId: string): Sample {
  const sample = samples.find(({ id }) => id === sampleId);
  if (!sample) throw new AppError('not-found', 'This sound is no longer in the pack.');
  return sample;
}

/** The pack's own copy of a sample's source. */
export function sampleFile(services: Needs, packId: string, sampleId: string): string {
  const pack = getPack(services, packId);
  return path.join(packFolder(services, pack), sampleOf(pack, sampleId).file);
}

export function createPack({ db, events }: Needs, name: string, device: string): Pack {
  const pack = {
    id: randomUUID(),
    name,
    device: samplerSpec(device).id,
    options: packOptionsSchema.parse({}),
    samples: [],
  };
  db.run('INSERT INTO packs VALUES (?, ?)', pack.id, JSON.stringify(pack));
  events.changed('packs.changed');
  return pack;
}

export function changePack<Value>(
  services: Uses<'db' | 'events'>,
  id: string,
  change: (pack: Pack) => Value,
): Value {
  services.events.changed('packs.changed');
  return services.db.transaction(() => {
    const pack = getPack(services, id);
    const result = change(pack);
    services.db.run('UPDATE packs SET pack = ? WHERE id = ?', JSON.stringify(pack), id);
    return result;
  });
}

/** Stores in each sample the slot that it is shown in. Returns the sample in each slot. */
export function settleSlots(pack: Pack): Map<number, Sample> {
  const occupants = new Map<number, Sample>();
  const { placed } = layOutPack({ ...pack, options: { ...pack.options, join: false } });
  for (const { slot, segments, part } of placed) {
    const sample = sampleOf(pack, segments[0]?.id ?? '');
    if ((part?.number ?? 1) === 1) sample.slot = slot;
    occupants.set(slot, sample);
  }
  return occupants;
}

export function moveSample(pack: Pack, sampleId: string, slot: number): void {
  const sample = sampleOf(pack, sampleId);
  const other = settleSlots(pack).get(slot);
  if (other && other !== sample) [other.slot, sample.slot] = [sample.slot, other.slot];
  else sample.slot = slot;
}

export async function removeSamples(
  services: Needs,
  packId: string,
  sampleIds: readonly string[],
): Promise<void> {
  const unused = changePack(services, packId, (pack) => {
    const files = pack.samples.map(({ file }) => file);
    settleSlots(pack);
    pack.samples = pack.samples.filter(({ id }) => !sampleIds.includes(id));
    return files.filter((file) => !pack.samples.some((sample) => sample.file === file));
  });
  for (const file of unused)
    await rm(path.join(packFolder(services, { id: packId }), file), { force: true });
}

export async function deletePack(services: Needs, id: string): Promise<void> {
  const pack = getPack(services, id);
  services.db.run('DELETE FROM packs WHERE id = ?', id);
  services.events.changed('packs.changed');
  await rm(packFolder(services, pack), { recursive: true, force: true });
}
