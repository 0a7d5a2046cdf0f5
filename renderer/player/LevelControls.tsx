import { Volume2, VolumeX } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { SPEEDS } from '#shared/contract/listening.ts';
import { IconButton } from '../components/Button.tsx';
import { setSpeed, setVolume, toggleMuted } from './levels.ts';
import { usePlayer } from './store.ts';

/** The usual speeds, and one that was written into the settings. */
export function speedOptions(speed: number): { value: string; label: string }[] {
  return [...new Set<number>([...SPEEDS, speed])]
    .sort((a, b) => a - b)
    .map((each) => ({ value: String(each), label: `${each}×` }));
}

export function SpeedControl(): ReactNode {
  const speed = usePlayer((state) => state.speed);
  return (
    <>
      <select
        className="input player-speed"
        aria-label="Speed for this show"
        value={speed}
        onChange={({ target }) => void setSpeed(target.value ? Number(target.value) : null)}
      >
        {speedOptions(speed).map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
        <option value="">Default</option>
      </select>
      <span className="visually-hidden" aria-live="polite" aria-atomic>
        Speed {speed}×
      </span>
    </>
  );
}

export function VolumeControl(): ReactNode {
  const isMuted = usePlayer((state) => state.isMuted);
  const percent = usePlayer(({ volume }) => (isMuted ? 0 : Math.round(volume * 100)));
  return (
    <>
      <IconButton
        icon={percent === 0 ? VolumeX : Volume2}
        label={isMuted ? 'Unmute' : 'Mute'}
        onPress={toggleMuted}
      />
      <input
        type="range"
        className="player-range player-volume"
        aria-label="Volume"
        step={5}
        value={percent}
        style={{ '--filled': `${percent}%` } as CSSProperties}
        onChange={({ target }) => setVolume(target.valueAsNumber)}
      />
    </>
  );
}
