import { powerShell, type Command } from '../../storage/volumes/run.ts';
import { localeOf } from './language.ts';

export interface Voice {
  name: string;
  /** As the system writes it. */
  language: string;
  /** A script of its language that it cannot read. */
  unreadable?: string;
}

/** A system's speech program. The text reaches it in a UTF-8 file, never as an argument. */
export interface Engine {
  name: string;
  list: Command;
  /** The better voices come first. */
  parse: (listing: string) => Voice[];
  /** Writes 16-bit WAV. */
  speak: (voice: string, textFile: string, wavFile: string) => Command;
}

const SOUND_EFFECTS =
  /^(Albert|Bad News|Bahh|Bells|Boing|Bubbles|Cellos|Deranged|Good News|Hysterical|Jester|(Pipe )?Organ|Superstar|Trinoids|Whisper|Wobble|Zarvox)\b/;
const ROBOTIC = /^(Eddy|Flo|Fred|Grandma|Grandpa|Junior|Kathy|Ralph|Reed|Rocko|Sandy|Shelley)\b/;

function rankOf({ name }: Voice): number {
  if (ROBOTIC.test(name)) return 2;
  return /\((Premium|Enhanced)\)/.test(name) ? 0 : 1;
}

const SAY: Engine = {
  name: 'macOS',
  list: ['say', ['-v', '?']],
  parse: (listing) =>
    [...listing.matchAll(/^(\S.*?) +([a-z]{2,3}(?:[_-]\w+)*) +#/gm)]
      .map(([, name = '', language = '']) => ({ name, language }))
      .filter(({ name }) => !SOUND_EFFECTS.test(name))
      .sort((one, other) => rankOf(one) - rankOf(other)),
  speak: (voice, textFile, wavFile) => [
    'say',
    ['-v', voice, '-f', textFile, '-o', wavFile, '--file-format=WAVE', '--data-format=LEI16@22050'],
  ],
};

const SYNTHESIZER = [
  "$ErrorActionPreference = 'Stop'",
  'Add-Type -AssemblyName System.Speech',
  '$speech = New-Object System.Speech.Synthesis.SpeechSynthesizer',
].join('; ');
const SAPI_LIST = `${SYNTHESIZER}; $speech.GetInstalledVoices() | Where-Object { $_.Enabled } | ForEach-Object { $_.VoiceInfo.Culture.Name + ' ' + $_.VoiceInfo.Name }`;
/** `Speak` takes plain text. Only `SpeakSsml` reads markup. */
const SAPI_SPEAK = [
  SYNTHESIZER,
  '$speech.SelectVoice($env:PODFERRY_VOICE)',
  '$speech.SetOutputToWaveFile($env:PODFERRY_WAV)',
  '$speech.Speak([IO.File]::ReadAllText($env:PODFERRY_TEXT, [Text.Encoding]::UTF8))',
  '$speech.Dispose()',
].join('; ');

const SAPI: Engine = {
  name: 'Windows',
  list: powerShell(SAPI_LIST),
  parse: (listing) =>
    [...listing.matchAll(/^\uFEFF?([a-z]{2,3}(?:-\w+)*) (.+)$/gm)].map(
      ([, language = '', name = '']) => ({ name, language }),
    ),
  speak: (voice, textFile, wavFile) =>
    powerShell(SAPI_SPEAK, {
      PODFERRY_VOICE: voice,
      PODFERRY_TEXT: textFile,
      PODFERRY_WAV: wavFile,
    }),
};

/** Its own pace is 175, which is hard to follow in a pool. */
const ESPEAK_WORDS_PER_MINUTE = '155';

const ESPEAK: Engine = {
  name: 'eSpeak NG',
  list: ['espeak-ng', ['--voices']],
  // A line has a priority and a language, and ends with further pairs: "(en-gb 3)(en 5)".
  parse: (listing) =>
    [...listing.matchAll(/^ *(\d+) +([a-z][\w-]*) (.*)$/gm)]
      .flatMap(([, priority, name = '', rest = '']) => [
        { name, language: name, priority },
        ...[...rest.matchAll(/\(([a-z][\w-]*) (\d+)\)/g)].map(([, language = '', other]) => ({
          name,
          language,
          priority: other,
        })),
      ])
      .sort((one, other) => Number(one.priority) - Number(other.priority))
      // It says "Chinese letter" for each kanji.
      .map(({ name, language }) => ({
        name,
        language,
        ...(name === 'ja' && { unreadable: 'Han' }),
      })),
  speak: (voice, textFile, wavFile) => [
    'espeak-ng',
    ['-v', voice, '-b', '1', '-s', ESPEAK_WORDS_PER_MINUTE, '-f', textFile, '-w', wavFile],
  ],
};

export function enginesOf(platform: NodeJS.Platform): Engine[] {
  if (platform === 'darwin') return [SAY, ESPEAK];
  return platform === 'win32' ? [SAPI, ESPEAK] : [ESPEAK];
}

/** The voice of the language's region, or else of its usual region, or else any that speaks it. */
export function chooseVoice(voices: readonly Voice[], wanted: Intl.Locale): Voice | undefined {
  const speakers = voices.filter((each) => localeOf(each.language)?.language === wanted.language);
  const regions = [wanted, new Intl.Locale(wanted.language)].map((each) => each.maximize().region);
  const [best] = [...regions, undefined].flatMap((region) =>
    speakers.filter((each) => localeOf(each.language)?.region === region),
  );
  return best ?? speakers[0];
}
