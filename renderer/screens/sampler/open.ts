/** Opens an episode in the waveform editor, with the half minute from `seconds` on selected. */
export async function openInSampler(episodeId: string, seconds?: number): Promise<void> {
  await (await import('./episode/EpisodeDialog.tsx')).cutEpisode({ episodeId, seconds });
}
