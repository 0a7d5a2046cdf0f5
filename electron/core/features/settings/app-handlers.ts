import type { appChannels } from '#shared/contract/app.ts';
import type { Handlers } from '#shared/contract/index.ts';
import { AppError } from '#shared/errors.ts';
import { safeName } from '#shared/naming/safe-name.ts';
import { writeAtomically } from '../../platform/files/write-atomically.ts';
import { requireDesktop } from '../../platform/host.ts';
import type { Uses } from '../../platform/services.ts';
import { VERSION } from '../../platform/version.ts';
import { fileOf } from '../../store/files.ts';

type Needs = Uses<'home' | 'host' | 'db' | 'config'>;

export function appHandlers(services: Needs, demo: boolean): Handlers<typeof appChannels> {
  const { home, host, config } = services;
  return {
    'app.status': () => ({
      version: VERSION,
      home: home.folder,
      demo,
      desktop: host.desktop !== undefined,
      configProblem: config.problem,
    }),
    'app.chooseFolder': ({ title }) => requireDesktop(host).chooseFolder(title),
    'app.saveFile': async ({ name, bytes }) => {
      const file = await requireDesktop(host).chooseFileToSave(safeName(name));
      if (file !== null) await writeAtomically(file, bytes);
      return file !== null;
    },
    'app.revealEpisode': ({ episodeId }) => {
      const file = fileOf(services, episodeId);
      if (file === null) throw new AppError('not-found', 'This episode is not downloaded.');
      requireDesktop(host).reveal(file);
    },
  };
}
