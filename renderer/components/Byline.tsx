import type { ReactNode } from 'react';

/** A name, then details. A long name is truncated first, so that the details stay visible. */
export function Byline({
  name,
  children,
}: {
  name: string | undefined;
  children: string;
}): ReactNode {
  return (
    <span className="byline muted small">
      {name && <bdi className="truncate">{name}</bdi>}
      <span className="truncate">
        {name && children && ' · '}
        {children}
      </span>
    </span>
  );
}
