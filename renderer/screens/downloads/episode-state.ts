import type { Episode } from '#shared/contract/library.ts';

export const isUnderway = ({ download }: Episode): boolean =>
  download !== null && download !== 'failed' && download !== 'paused';

export const canDownload = (episode: Episode): boolean =>
  episode.file === null && episode.enclosureUrl !== null && !isUnderway(episode);
