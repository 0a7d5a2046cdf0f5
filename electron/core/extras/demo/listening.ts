import type { Publish } from './server.ts';

const EPISODE = 'What Is in an MP3?';
const CHAPTERS: [startTime: number, title: string][] = [
  [0, 'A file in slices'],
  [240, 'What the ear misses'],
  [660, 'Tags at both ends'],
  [1080, 'Why seeking is a guess'],
];
const SPOKEN: [startTime: number, speaker: string, body: string][] = [
  [0, 'Host', 'This transcript is invented for the demo. Click a line, and the tune jumps there.'],
  [6, 'Host', 'Today we open an MP3 and look at the pieces.'],
  [11, 'Guest', 'It is a row of frames, each about as long as a fortieth of a second.'],
  [17, 'Host', 'So I could cut the file anywhere, and both halves would play?'],
  [22, 'Guest', 'Nearly. A frame may borrow room from the one before it.'],
  [240, 'Host', 'Where does the rest of the sound go?'],
  [245, 'Guest', 'A loud note hides a quiet one beside it, so the quiet one is left out.'],
  [660, 'Host', 'And the title on my player, where is that kept?'],
  [665, 'Guest', 'In a tag. The old kind sits at the end, and the new kind at the start.'],
  [1080, 'Host', 'Why does my player lose its place in long episodes?'],
  [1085, 'Guest', 'If the frames differ in size, it has to guess where a minute begins.'],
];

/** The `podcast:` tags of the one episode that shows what the player can do. */
export function listeningTags(title: string, publish: Publish): string {
  if (title !== EPISODE) return '';
  const json = (name: string, content: object): string =>
    publish(name, 'application/json', () => JSON.stringify(content));
  const chapters = CHAPTERS.map(([startTime, name]) => ({ startTime, title: name }));
  const segments = SPOKEN.map(([startTime, speaker, body]) => ({ startTime, speaker, body }));
  return `
    <podcast:chapters url="${json('chapters.json', { version: '1.2.0', chapters })}" type="application/json+chapters"/>
    <podcast:transcript url="${json('transcript.json', { version: '1.0.0', segments })}" type="application/json"/>
    <podcast:soundbite startTime="240" duration="20">The note that hides another</podcast:soundbite>
    <podcast:season name="Under the Lid">1</podcast:season>`;
}
