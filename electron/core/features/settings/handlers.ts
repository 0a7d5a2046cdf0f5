import type { Handlers } from '#shared/contract/index.ts';
import { settingsSchema, type settingsChannels } from '#shared/contract/settings.ts';
import { withoutUndefined } from '#shared/without-undefined.ts';
import { requireDesktop } from '../../platform/host.ts';
import type { Uses } from '../../platform/services.ts';

type Needs = Uses<'host' | 'config'>;

export function settingsHandlers({ config, host }: Needs): Handlers<typeof settingsChannels> {
  return {
    'settings.get': () => ({
      ...settingsSchema.parse(config.values),
      download_folder: config.downloadFolder,
    }),
    'settings.update': async (changes) => {
      if (changes.start_at_login !== undefined) {
        await requireDesktop(host).setStartAtLogin(changes.start_at_login);
      }
      config.save(withoutUndefined(changes));
    },
  };
}
