import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { confirm } from '../../components/prompts.tsx';

/** Asks first where they are more than `mostUnasked`, since one key could otherwise fill the disk. */
export async function downloadMany(
  episodeIds: string[],
  { mostUnasked, body }: { mostUnasked: number; body: string },
): Promise<void> {
  const agreed =
    episodeIds.length <= mostUnasked ||
    (await confirm({
      title: `Download ${plural(episodeIds.length, 'episode')}?`,
      body,
      action: 'Download',
      danger: false,
    }));
  if (agreed) await act('downloads.start', { episodeIds });
}
