import { collisionKey } from '#shared/naming/safe-name.ts';
import type { DeviceStorage } from '../storage/device-storage.ts';
import { parentOf } from '../storage/paths.ts';

/** The folders whose directory does not list these paths in this order. Other names may lie between. */
export async function misorderedParents(
  storage: Pick<DeviceStorage, 'listInOrder'>,
  paths: readonly string[],
): Promise<string[]> {
  const misordered: string[] = [];
  for (const [folder, children] of Map.groupBy(paths, parentOf)) {
    if (children.length < 2) continue;
    const prefix = folder === '' ? '' : `${folder}/`;
    const names = await storage.listInOrder(folder);
    const slots = new Map(names.map((name, slot) => [collisionKey(prefix + name), slot]));
    const found = children.flatMap((child) => slots.get(collisionKey(child)) ?? []);
    if (found.some((slot, at) => slot < (found[at - 1] ?? 0))) misordered.push(folder);
  }
  return misordered;
}
