/** What the keyboard and the Playback menu can ask of the player. A menu shows the first key. */
export const PLAYER_KEYS = {
  toggle: { label: 'Play or pause', menu: 'Play or Pause', keys: ['Space', 'K'] },
  back: { label: 'Skip back', menu: 'Skip Back', keys: ['J'] },
  forward: { label: 'Skip forward', menu: 'Skip Forward', keys: ['L'] },
  previous: { label: 'Previous chapter', menu: 'Previous Chapter', keys: ['Shift+J'] },
  next: { label: 'Next chapter or episode', menu: 'Next Chapter or Episode', keys: ['Shift+L'] },
  faster: { label: 'Faster', menu: 'Faster', keys: ['>'] },
  slower: { label: 'Slower', menu: 'Slower', keys: ['<'] },
  louder: { label: 'Volume up', menu: 'Volume Up', keys: ['+', '='] },
  quieter: { label: 'Volume down', menu: 'Volume Down', keys: ['-'] },
  mute: { label: 'Mute or unmute', menu: 'Mute or Unmute', keys: ['Shift+M'] },
} as const;

export type PlayerAction = keyof typeof PLAYER_KEYS;
