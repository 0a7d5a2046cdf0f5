import { describeError } from '#shared/contract/extras/publish.ts';
import { plural } from '#shared/format.ts';
import type { Publication } from '#shared/publication.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { confirm } from '../../components/overlays/prompts.tsx';
import { toast, toastError } from '../../state/toasts.ts';
import { editHosting } from './HostingDialog.tsx';

export async function upload(show: Publication): Promise<void> {
  if (show.settings.target === '' && !(await editHosting(show, { needsTarget: true }))) return;
  await send(show.id);
}

async function send(show: string): Promise<void> {
  const report = await act('publish.upload', { show });
  if (!report) return;
  const { uploaded, skipped, errors, warnings } = report;
  const [first] = errors;
  if (first?.unknownKey) {
    const question = {
      title: "Accept this server's key?",
      body: first.message,
      action: 'Accept the key',
    };
    if (await confirm(question))
      await acceptKey(show, first.unknownKey).then(() => send(show), reportError);
  } else if (first?.code === 'cancelled') {
    toast('The upload was stopped. The next upload continues from there.');
  } else if (first) {
    toastError('The upload did not finish.', errors.map(describeError));
  } else {
    const counts = `${plural(uploaded.length, 'file')} uploaded, ${skipped.length} unchanged.`;
    toast([counts, ...warnings].join(' '));
  }
}

/** Saves the key on the show and on each episode that uploads to that server. */
async function acceptKey(
  show: string,
  { target, fingerprint: hostKey }: { target: string; fingerprint: string },
): Promise<void> {
  const settings = (await core.call('publish.list', {})).find(({ id }) => id === show)?.settings;
  if (settings?.target === target)
    await core.call('publish.update', { show, settings: { ...settings, hostKey } });
  for (const { id: episodeId, details } of await core.call('publish.episodes', { show })) {
    if (details.target === target)
      await core.call('publish.updateEpisode', {
        show,
        episodeId,
        details: { ...details, hostKey },
      });
  }
}
