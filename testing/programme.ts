/** Made-up radio: mono samples from -1 to 1, the same for the same seed. */
export type Sound = Float32Array;

export function randomOf(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function join(...sounds: Sound[]): Sound {
  const all = new Float32Array(sounds.reduce((sum, { length }) => sum + length, 0));
  sounds.reduce((at, sound) => (all.set(sound, at), at + sound.length), 0);
  return all;
}

/** As long as `sound`. */
export const mix = (sound: Sound, other: Sound, gain = 1): Sound =>
  sound.map((sample, at) => sample + gain * (other[at] ?? 0));

export function atLevel(sound: Sound, decibels: number): Sound {
  const power = sound.reduce((sum, sample) => sum + sample * sample, 0) / sound.length;
  const gain = 10 ** (decibels / 20) / Math.sqrt(power);
  return sound.map((sample) => sample * gain);
}

export const toPcm = (sound: Sound): Int16Array =>
  new Int16Array(sound.map((sample) => Math.max(-1, Math.min(1, sample)) * 32_767));

export function soundsAt(rate: number) {
  const silence = (seconds: number): Sound => new Float32Array(Math.round(seconds * rate));

  /** Adds a sine, by a recurrence because `Math.sin` would be most of a test's time. */
  function addTone(to: Sound, from: number, hz: number, envelope: Sound, gain: number): void {
    const step = (2 * Math.PI * hz) / rate;
    const factor = 2 * Math.cos(step);
    let now = 0;
    let before = -Math.sin(step) * gain;
    for (let at = 0; at < envelope.length && from + at < to.length; at += 1) {
      to[from + at] = (to[from + at] as number) + now * (envelope[at] as number);
      const next = factor * now - before;
      before = now;
      now = next;
    }
  }

  function noise(seed: number, seconds: number): Sound {
    const random = randomOf(seed);
    let low = 0;
    return silence(seconds).map(() => (low = 0.8 * low + 0.1 * (random() - 0.5)));
  }

  /** Syllables with a pitch and two formants, and some pauses. */
  function babble(seed: number, seconds: number): Sound {
    const random = randomOf(seed);
    const sound = silence(seconds);
    for (let at = 0; at < sound.length;) {
      const envelope = silence(0.1 + 0.2 * random()).map((_, index, { length }) =>
        Math.min(1, (8 * index * (length - index)) / length ** 2),
      );
      const pitch = 140 + 90 * random();
      const formants = [300 + 600 * random(), 1000 + 1800 * random()];
      const gain = 0.4 + random();
      for (let hz = pitch; hz < 3600; hz += pitch) {
        const resonance = formants.reduce(
          (sum, each) => sum + 1 / (1 + ((hz - each) / 130) ** 2),
          0,
        );
        if (resonance > 0.04) addTone(sound, at, hz, envelope, gain * resonance);
      }
      at += envelope.length + (random() < 0.15 ? Math.round(0.3 * rate * random()) : 0);
    }
    return atLevel(sound, -22);
  }

  /** A tune, chords and a drum. */
  function music(seed: number, seconds: number): Sound {
    const random = randomOf(seed);
    const sound = silence(seconds);
    const beat = Math.round((0.25 + 0.2 * random()) * rate);
    const root = 110 * 2 ** random();
    const note = (): number =>
      root * 2 ** (([0, 2, 4, 7, 9, 12][Math.floor(random() * 6)] ?? 0) / 12);
    const fading = (length: number, speed: number): Sound =>
      new Float32Array(length).map(
        (_, at) => Math.min(1, at / 80, (length - at) / 80) * Math.exp((-speed * at) / length),
      );
    const [plucked, held] = [fading(beat * 2, 4), fading(beat * 4, 1)];
    const drum = noise(seed, 0.1).map((sample, at) => 8 * sample * Math.exp((-40 * at) / rate));
    for (let count = 0; count * beat < sound.length; count += 1) {
      const at = count * beat;
      const play = (hz: number, envelope: Sound, gain: number): void => {
        for (let overtone = 1; overtone <= 4 && hz * overtone < rate / 2; overtone += 1)
          addTone(sound, at, hz * overtone, envelope, gain / overtone);
      };
      play(note() * 2, plucked, 1);
      if (count % 4 === 0) for (const hz of [note(), note() * 1.5]) play(hz, held, 0.5);
      if (count % 2 === 0) sound.set(mix(sound.subarray(at, at + drum.length), drum), at);
    }
    return atLevel(sound, -22);
  }

  const hum = (seconds: number): Sound => {
    const sound = silence(seconds);
    for (const hz of [50, 150, 250, 1000]) addTone(sound, 0, hz, silence(seconds).fill(1), 0.04);
    return sound;
  };

  return { silence, noise, hum, babble, music };
}
