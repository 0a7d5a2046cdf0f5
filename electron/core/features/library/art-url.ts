import { sha256 } from '../../platform/text/digest.ts';

/** The URL changes with the image, so that the window may keep what it has loaded. */
export function artUrl(
  kind: 'show' | 'episode',
  id: string,
  imageUrl: string | null,
): string | null {
  if (imageUrl === null) return null;
  const version = sha256(imageUrl, 8);
  return `media/art/${kind}/${id}?v=${version}`;
}
