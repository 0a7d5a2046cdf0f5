import { run } from './programs.ts';

export const ffmpeg = (...words: string[]): Promise<unknown> =>
  run('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...words]);

/** Noise and a tone that swell and fade, in stereo, in the format of the file's extension. */
export async function record(file: string, seconds: number, ...options: string[]): Promise<string> {
  const graph = `anoisesrc=c=pink:r=44100:a=0.3:seed=1[a];sine=f=220[b];[a][b]amerge,tremolo=f=0.7:d=0.9,atrim=0:${seconds}`;
  await ffmpeg('-filter_complex', graph, ...options, file);
  return file;
}

const SPEECH =
  'The ferry leaves at a quarter past six, whatever the weather. Passengers who have brought a bicycle should wait by the second gate. Tea and sandwiches are sold on the upper deck, and the crossing takes just under an hour.';

/** A synthetic voice over faint noise, as 128 kbit/s stereo MP3. One minute of it is repeated. */
export async function recordSpeech(file: string, minutes: number): Promise<string> {
  const [voice, minute] = [`${file}.wav`, `${file}.minute.mp3`];
  await run('espeak-ng', ['-w', voice, SPEECH]);
  const graph = [
    '[0]aresample=44100,aformat=flt:channel_layouts=mono[voice]',
    'anoisesrc=c=pink:r=44100:a=0.004:seed=1,aformat=flt[noise]',
    '[voice][noise]join,pan=stereo|c0=0.5*c0+c1|c1=0.45*c0-0.5*c1',
  ].join(';');
  const looped = ['-stream_loop', '9', '-i', voice, '-filter_complex', graph];
  await ffmpeg(...looped, '-t', '60', '-b:a', '128k', minute);
  const length = ['-t', String(minutes * 60)];
  await ffmpeg('-stream_loop', String(minutes), '-i', minute, ...length, '-c', 'copy', file);
  return file;
}
