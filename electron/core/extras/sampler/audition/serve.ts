import { MAX_AUDITION_SECONDS } from '#shared/contract/extras/waveform.ts';
import { toFailure } from '../../../platform/failure.ts';
import { Ffmpeg } from '../../../platform/media/ffmpeg.ts';
import type { Uses } from '../../../platform/services.ts';
import { readStretch } from './decode.ts';
import { soundOf } from './sounds.ts';

/** A few seconds as 16-bit stereo PCM. A browser's own seeking in an MP3 can be seconds off. */
export async function serveStretch(
  services: Uses<'home' | 'config'>,
  { key, startFrame, frames }: { key: string; startFrame: number; frames: number },
  given: Record<string, string>,
): Promise<Response> {
  const headers = { ...given, 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' };
  try {
    const sound = soundOf(services, key);
    if (frames > sound.sampleRate * MAX_AUDITION_SECONDS)
      return new Response('Too much audio was asked for at once.', { status: 400, headers });
    const stretch = { startFrame, frames, channels: 2 } as const;
    return new Response(await readStretch(new Ffmpeg(services), sound, stretch), {
      headers: { ...headers, 'content-type': 'application/octet-stream' },
    });
  } catch (error) {
    const { code, message } = toFailure(error);
    return new Response(message, { status: code === 'not-found' ? 404 : 422, headers });
  }
}
