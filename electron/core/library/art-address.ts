import { createHash } from 'node:crypto';

/** The address changes with the image, so that the window may keep what it has loaded. */
export function artAddress(
  owner: 'show' | 'episode',
  id: string,
  imageUrl: string | null,
): string | null {
  if (imageUrl === null) return null;
  const version = createHash('sha256').update(imageUrl).digest('hex').slice(0, 8);
  return `media/art/${owner}/${id}?v=${version}`;
}
