import path from 'node:path';
import type { ActionKind, SyncReport } from '#shared/contract/sync.ts';
import { countKind } from '#shared/devices/sync-summary.ts';
import { writeFileIn } from '#testing/folders.ts';
import { secondsOf } from './figure.ts';
import { withHosts, type Offer } from './hosts.ts';
import { check, podferry } from './programs.ts';

export function downloadShow(home: string, offer: Offer): Promise<void> {
  return withHosts(offer, async ({ feedUrl }) => {
    await podferry(home, 'add', feedUrl(0));
    await podferry(home, 'download', '--all');
  });
}

export async function addProfiles(home: string, profiles: readonly object[]): Promise<void> {
  const file = writeFileIn(path.dirname(home), 'profiles.json', JSON.stringify(profiles));
  await podferry(home, 'profile', 'add', file);
}

export function timeSync(
  home: string,
  player: string,
  profile: string,
  wanted: { kind: ActionKind; count: number },
): Promise<number> {
  return secondsOf(async () => {
    const { actions } = await podferry<SyncReport>(home, 'sync', player, '--profile', profile);
    check(`Actions of the kind ${wanted.kind}`, countKind(actions, wanted.kind), wanted.count);
  });
}
