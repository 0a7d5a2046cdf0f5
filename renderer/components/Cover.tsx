import './Cover.css';
import { useState, type CSSProperties, type ReactNode } from 'react';

function hueOf(title: string): number {
  return Array.from(title).reduce(
    (hue, letter) => (hue * 31 + (letter.codePointAt(0) ?? 0)) % 360,
    0,
  );
}

interface CoverProps {
  art: string | null;
  title: string;
  size?: number;
}

/** Decoration: the title is always written beside it. Without a size it fills its width. */
export function Cover({ art, title, size }: CoverProps): ReactNode {
  const [failed, setFailed] = useState<string | null>(null);
  const initials =
    title
      .match(/(?<![\p{L}\p{N}\p{M}'’])[\p{L}\p{N}]/gu)
      ?.slice(0, 2)
      .join('') ?? '♪';
  return (
    <span
      className="cover"
      aria-hidden
      data-initials={initials.toUpperCase()}
      style={{ width: size, '--hue': hueOf(title) } as CSSProperties}
    >
      {art !== null && art !== failed && (
        <img
          src={art}
          alt=""
          loading="lazy"
          decoding="async"
          draggable={false}
          onError={() => setFailed(art)}
        />
      )}
    </span>
  );
}
