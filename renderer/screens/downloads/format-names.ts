export const FORMAT_NAMES: Readonly<Record<string, string>> = {
  mp3: 'MP3',
  aac: 'AAC',
  opus: 'Opus',
  vorbis: 'Ogg Vorbis',
  flac: 'FLAC',
  wav: 'WAV',
  video: 'Video',
};
