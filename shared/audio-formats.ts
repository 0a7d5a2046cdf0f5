/** The files that Podferry treats as episodes, by extension. Podcasts come as video too. */
export const MEDIA_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'audio/mpeg': ['mp3', 'mp2'],
    'audio/mp4': ['m4a', 'm4b'],
    'audio/aac': ['aac'],
    'audio/ogg': ['ogg', 'oga', 'opus', 'spx'],
    'audio/flac': ['flac'],
    'audio/wav': ['wav'],
    'audio/aiff': ['aif', 'aiff'],
    'audio/x-ms-wma': ['wma'],
    'video/mp4': ['mp4', 'm4v'],
    'video/quicktime': ['mov'],
    'video/webm': ['webm'],
    'video/x-matroska': ['mkv'],
    'video/ogg': ['ogv'],
  }).flatMap(([type, extensions]) => extensions.map((extension) => [extension, type])),
);

export const MEDIA_EXTENSIONS: ReadonlySet<string> = new Set(MEDIA_TYPES.keys());

/** Lower case, without the dot; empty where the name has none. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}
