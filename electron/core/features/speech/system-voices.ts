import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { unlessAborted } from '../../platform/jobs/unless-aborted.ts';
import { execute } from '../../storage/volumes/run.ts';
import { chooseVoice, type Engine, type Voice } from './engines.ts';
import { localeOf } from './language.ts';
import { wordingFor } from './wording.ts';

const TIMEOUT_MS = 20_000;
/** After this, newly installed voices are found, and a voice that hung is tried again. */
const REMEMBER_MS = 5 * 60_000;
/** Of 32,768. */
const MIN_PEAK = 100;

export interface Speech {
  wav: Buffer;
  /** For people. */
  voice: string;
}

export class SystemVoices {
  readonly #engines: readonly Engine[];
  readonly #timeoutMs: number;
  readonly #lists = new Map<Engine, { voices: Promise<Voice[]>; until: number }>();

  constructor(engines: readonly Engine[], timeoutMs = TIMEOUT_MS) {
    this.#engines = engines;
    this.#timeoutMs = timeoutMs;
  }

  /** Null if no voice speaks the language, or those that do fail. */
  async speak(text: string, locale: Intl.Locale, signal: AbortSignal): Promise<Speech | null> {
    for (const engine of this.#engines) {
      const voice = chooseVoice(await unlessAborted(this.#voicesOf(engine), signal), locale);
      if (!voice) continue;
      const started = performance.now();
      const wav = await this.#record(engine, voice, text, signal).catch(() => null);
      signal.throwIfAborted();
      if (wav && hasSound(wav)) return { wav, voice: `${voice.name} (${engine.name})` };
      // Or every file of a sync would wait for it.
      if (performance.now() - started >= this.#timeoutMs)
        this.#remember(engine, Promise.resolve([]));
    }
    return null;
  }

  #voicesOf(engine: Engine): Promise<Voice[]> {
    const known = this.#lists.get(engine);
    if (known && Date.now() < known.until) return known.voices;
    const voices = execute(engine.list, this.#timeoutMs).then(engine.parse, () => []);
    this.#remember(engine, voices);
    return voices;
  }

  #remember(engine: Engine, voices: Promise<Voice[]>): void {
    this.#lists.set(engine, { voices, until: Date.now() + REMEMBER_MS });
  }

  async #record(engine: Engine, voice: Voice, text: string, signal: AbortSignal): Promise<Buffer> {
    // Not in the cache, because espeak-ng cuts a long path short.
    const folder = await mkdtemp(path.join(tmpdir(), 'podferry-speech-'));
    const [textFile, wavFile] = [path.join(folder, 'in.txt'), path.join(folder, 'out.wav')];
    try {
      const locale = localeOf(voice.language) ?? new Intl.Locale('en');
      await writeFile(textFile, wordingFor(text, locale, voice.unreadable));
      await execute(engine.speak(voice.name, textFile, wavFile), this.#timeoutMs, signal);
      return await readFile(wavFile);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}

/** A voice that cannot read a text may write silence, or only a header, and report success. */
function hasSound(wav: Buffer): boolean {
  const data = wav.indexOf('data');
  if (wav.toString('latin1', 8, 12) !== 'WAVE' || data === -1) return false;
  for (let at = data + 8; at + 1 < wav.length; at += 2)
    if (Math.abs(wav.readInt16LE(at)) >= MIN_PEAK) return true;
  return false;
}
