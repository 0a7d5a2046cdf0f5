import { plural } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { confirm } from '../../components/overlays/prompts.tsx';

/** Asks for confirmation of a large batch, since one key press could otherwise fill the disk. */
export async function downloadMany(
  episodeIds: string[],
  { confirmAbove, body }: { confirmAbove: number; body: string },
): Promise<void> {
  const agreed =
    episodeIds.length <= confirmAbove ||
    (await confirm({
      title: `Download ${plural(episodeIds.length, 'episode')}?`,
      body,
      action: 'Download',
      danger: false,
    }));
  if (agreed) await act('downloads.start', { episodeIds });
}
