import type { Handlers } from '#shared/contract/index.ts';
import type { SoundRef, waveformChannels } from '#shared/contract/extras/waveform.ts';
import type { Uses } from '../../../platform/services.ts';
import type { Waveforms } from './waveforms.ts';

type Needs = Uses<'home' | 'db' | 'config' | 'events' | 'jobs' | 'workers'>;

export function waveformHandlers(services: Needs): Handlers<typeof waveformChannels> {
  let loading: Promise<Waveforms> | undefined;
  const waveforms = (): Promise<Waveforms> =>
    (loading ??= import('./waveforms.ts').then(({ Waveforms }) => new Waveforms(services)));
  const sounds = (): Promise<typeof import('../audition/sounds.ts')> =>
    import('../audition/sounds.ts');
  const locate = async (ref: SoundRef): Promise<string> =>
    (await import('../audition/locate.ts')).locateSound(services, ref);
  return {
    async 'waveform.open'(input) {
      const { key, sound } = await (await sounds()).openSound(services, await locate(input.sound));
      return { key, sampleRate: sound.sampleRate, seconds: sound.seconds };
    },
    'waveform.view': async ({ key, ...request }) =>
      (await waveforms()).view((await sounds()).soundOf(services, key), request),
    'waveform.outline': async ({ sound, ...span }) =>
      (await waveforms()).outline(await locate(sound), span),
    'waveform.snap': async ({ key, seconds, direction }) =>
      (await waveforms()).snap((await sounds()).soundOf(services, key), seconds, direction),
  };
}
