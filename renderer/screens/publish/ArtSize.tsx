import { useState, type ReactNode } from 'react';
import { Notice } from '../../components/Notice.tsx';

const [MIN_PIXELS, MAX_PIXELS] = [1400, 3000];

/** The feed checker sees only the art's URL, so the size is checked here. */
export function ArtSize({ art }: { art: string }): ReactNode {
  const [size, setSize] = useState<{ width: number; height: number }>();
  const isWrong =
    size && (size.width !== size.height || size.width < MIN_PIXELS || size.width > MAX_PIXELS);
  return (
    <>
      <img
        hidden
        alt=""
        src={art}
        onLoad={({ currentTarget: { naturalWidth: width, naturalHeight: height } }) =>
          setSize({ width, height })
        }
      />
      {isWrong && (
        <Notice tone="warning">
          The cover art is {size.width} × {size.height} pixels. Directories ask for a square of{' '}
          {MIN_PIXELS} to {MAX_PIXELS}.
        </Notice>
      )}
    </>
  );
}
