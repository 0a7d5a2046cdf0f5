import { core } from '../../api/core.ts';

/** Starts computing the peaks while the editor loads. The editor meets and shows any error itself. */
async function startWaveform(episodeId: string): Promise<void> {
  const { key } = await core.call('waveform.open', { sound: { episodeId } });
  await Promise.all([core.call('waveform.view', { key, columns: 1 }), import('wavesurfer.js')]);
}

/** Opens an episode in the waveform editor, with the half minute from `seconds` on selected. */
export async function openInSampler(episodeId: string, seconds?: number): Promise<void> {
  startWaveform(episodeId).catch(() => undefined);
  await (await import('./episode/EpisodeDialog.tsx')).cutEpisode({ episodeId, seconds });
}
