import { z } from 'zod';
import type { Handlers } from '#shared/contract/index.ts';
import type { profileChannels } from '#shared/contract/profiles.ts';
import { AppError } from '#shared/errors.ts';
import { readLimited } from '../../platform/files/read-limited.ts';
import type { Uses } from '../../platform/services.ts';
import { decodeSettings, refuseAccidentalUtf8 } from '../../platform/text/code-pages.ts';
import { parseEditedJson } from '../../platform/text/json.ts';
import { sampleFacts } from '../../store/episode-facts.ts';
import type { Profiles } from './profiles.ts';

const MAX_PROFILE_FILE_BYTES = 1_000_000;

export function profileHandlers(
  services: Uses<'db'>,
  profiles: Profiles,
): Handlers<typeof profileChannels> {
  return {
    'profiles.list': () => ({ profiles: profiles.list(), active: profiles.active }),
    'profiles.save': ({ profile, previousName }) => {
      if (previousName === undefined || previousName === profile.name) profiles.save([profile]);
      else profiles.rename(previousName, profile);
    },
    'profiles.import': async ({ from }) => {
      const subject = 'text' in from ? 'The text' : from.path;
      const { text, warning } = 'text' in from ? { ...from, warning: null } : await readText(from);
      const found = profilesIn(parseEditedJson(text, subject, 'invalid-profile'));
      if (found.length === 0)
        throw new AppError('invalid-profile', `${subject} holds no device profile.`);
      return { names: profiles.save(found), ...(warning !== null && { warning }) };
    },
    'profiles.remove': ({ name }) => profiles.remove(name),
    'profiles.use': ({ name }) => ({ warning: profiles.use(name) }),
    'profiles.samples': () => sampleFacts(services.db),
  };
}

async function readText({
  path,
  encoding,
}: {
  path: string;
  encoding?: string;
}): Promise<ReturnType<typeof decodeSettings>> {
  const bytes = await readLimited(path, MAX_PROFILE_FILE_BYTES);
  const options = { subject: path, code: 'invalid-profile', encoding } as const;
  if (encoding === undefined) refuseAccidentalUtf8(bytes, options);
  return decodeSettings(bytes, options);
}

/** From one profile, a list of them, or a whole config.json. */
function profilesIn(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  const fields = z.record(z.string(), z.unknown()).catch({}).parse(json);
  if (Array.isArray(fields.device_profiles)) return fields.device_profiles;
  return 'name' in fields || 'filename_template' in fields ? [fields] : [];
}
