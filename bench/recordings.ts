import { run } from './programs.ts';

export const ffmpeg = (...words: string[]): Promise<unknown> =>
  run('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...words]);

/** Noise and a tone that swell and fade, in stereo, in the format of the file's extension. */
export async function record(file: string, seconds: number, ...options: string[]): Promise<string> {
  const graph = `anoisesrc=c=pink:r=44100:a=0.3:seed=1[a];sine=f=220[b];[a][b]amerge,tremolo=f=0.7:d=0.9,atrim=0:${seconds}`;
  await ffmpeg('-filter_complex', graph, ...options, file);
  return file;
}
