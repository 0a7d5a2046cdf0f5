import type { COVERS } from './covers.ts';

export interface DemoShow {
  /** Also used in the show's URLs. */
  cover: keyof typeof COVERS;
  title: string;
  author: string;
  description: string;
  /** Oldest first. */
  episodes: [title: string, minutes: number, summary: string][];
}

/** All invented. */
export const DEMO_SHOWS: DemoShow[] = [
  {
    cover: 'circuit',
    title: 'Bits & Solder',
    author: 'Workbench Audio',
    description: 'Small computers, old gadgets and how to keep them going.',
    episodes: [
      ['Hello, Workbench', 9, 'The five tools that do most repairs.'],
      ['Why FAT Never Died', 21, 'A file system from the floppy era is still in every car.'],
      ['A Battery Is Not Forever', 16, 'Giving a ten-year-old player a new cell.'],
      ['Buttons: A Defence', 14, 'Some things should work with gloves on.'],
      ['What Is in an MP3?', 23, 'Frames, tags and the sounds that get left out.'],
    ],
  },
  {
    cover: 'sea',
    title: 'Slack Water',
    author: 'Harbour Light Radio',
    description: 'Stories from the coast, told between two tides.',
    episodes: [
      ['The Last Cable Ferry', 18, 'Four hundred metres, sixty times a day.'],
      ['Reading a Tide Table', 12, 'The rule of twelfths, and when it fails.'],
      ['Fog Signals', 20, 'Bells, guns and horns, and what replaced them.'],
      ['An Island Twice a Day', 17, 'Life at the far end of a causeway.'],
    ],
  },
  {
    cover: 'night',
    title: 'Dark Sky Diary',
    author: 'Hilltop Observatory',
    description: 'What to look for tonight, with no telescope needed.',
    episodes: [
      ['Let Your Eyes Adjust', 8, 'Twenty minutes in the dark changes everything.'],
      ['Earthshine', 11, 'Why the dark part of the Moon glows.'],
      ['Clouds at the Edge of Space', 15, 'Silver ripples on summer nights.'],
      ['Planet or Star?', 10, 'Three ways to tell at a glance.'],
    ],
  },
  {
    cover: 'citrus',
    title: 'Pith & Peel',
    author: 'Back Kitchen',
    description: 'One ingredient at a time, from the market to the plate.',
    episodes: [
      ['Salt First', 13, 'When to season matters more than how much.'],
      ['Marmalade Weather', 19, 'Bitter oranges, and the cold-saucer test.'],
      ['Crème Brûlée, No Torch', 14, 'A hot spoon does the job.'],
    ],
  },
  {
    cover: 'track',
    title: 'One More Lap',
    author: 'Lane Four',
    description: 'Company for slow runs and long swims.',
    episodes: [
      ['Easy Means Easy', 15, 'Most training should feel too slow.'],
      ['Counting Lengths', 12, 'Tricks for not losing your place in the pool.'],
      ['Rain Is Only Water', 18, 'Getting out of the door in November.'],
    ],
  },
  {
    cover: 'hills',
    title: 'The Long Way Round',
    author: 'Footpath Recordings',
    description: 'Walks recorded as they happen, mud included.',
    episodes: [
      ['Over the Drove Road', 22, 'Following the cattle route to market.'],
      ['A Hedge, Dated', 16, 'Counting species to guess at centuries.'],
      ['Home Before Dark', 24, 'The last six miles, mostly downhill.'],
    ],
  },
];
