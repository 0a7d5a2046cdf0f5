/** Extensions of the files that Podferry treats as episodes. Podcasts come as video too. */
export const MEDIA_EXTENSIONS: ReadonlySet<string> = new Set(
  'mp3 mp2 m4a m4b aac ogg oga opus spx flac wav aif aiff wma mp4 m4v mov webm mkv ogv'.split(' '),
);

/** Lower case, without the dot; empty where the name has none. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}
