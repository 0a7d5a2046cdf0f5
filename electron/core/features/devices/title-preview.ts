import type { Handlers } from '#shared/contract/index.ts';
import type { titlePreviewChannels } from '#shared/contract/profiles.ts';
import { EXAMPLE_EPISODES } from '#shared/devices/example-episodes.ts';
import type { Uses } from '../../platform/services.ts';
import { sampleFacts } from '../../store/episode-facts.ts';

export function titlePreviewHandlers({ db }: Uses<'db'>): Handlers<typeof titlePreviewChannels> {
  return {
    'profiles.sampleTitles': async ({ template }) => {
      const { renderTitle } = await import('../processing/title.ts');
      const episodes = [...sampleFacts(db), ...EXAMPLE_EPISODES];
      return Object.fromEntries(episodes.map((facts) => [facts.id, renderTitle(template, facts)]));
    },
  };
}
