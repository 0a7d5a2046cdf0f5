export type Container = 'mp4' | 'ogg' | 'flac';

/** The formats besides MP3 whose tags can be written without ffmpeg, by extension. */
export const CONTAINERS: ReadonlyMap<string, Container> = new Map([
  ['m4a', 'mp4'],
  ['m4b', 'mp4'],
  ['ogg', 'ogg'],
  ['oga', 'ogg'],
  ['opus', 'ogg'],
  ['spx', 'ogg'],
  ['flac', 'flac'],
]);
