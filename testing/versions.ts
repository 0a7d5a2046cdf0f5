import { createHash } from 'node:crypto';
import { createMessage, generateKey, sign } from 'openpgp';

export const sri = (bytes: Buffer, algorithm = 'sha384') =>
  `<podcast:integrity type="sri" value="${algorithm}-${createHash(algorithm).update(bytes).digest('base64')}"/>`;

export const alternate = (attributes: string, urls: string[], integrity = '') =>
  `<podcast:alternateEnclosure ${attributes}>${urls.map((url) => `<podcast:source uri="${url}"/>`).join('')}${integrity}</podcast:alternateEnclosure>`;

/** A show with one episode, called "One". */
export const feedWith = (url: string, alternates: string) =>
  `<rss version="2.0" xmlns:podcast="https://podcastindex.org/namespace/1.0"><channel><title>Show</title>
   <item><title>One</title><guid>1</guid><enclosure url="${url}" type="audio/mpeg"/>${alternates}</item></channel></rss>`;

/** A publisher with a new PGP key. */
export async function signer(name = 'Publisher') {
  const { privateKey, publicKey } = await generateKey({ userIDs: [{ name }], format: 'object' });
  async function signature(bytes: Buffer) {
    const message = await createMessage({ binary: new Uint8Array(bytes) });
    return sign({ message, signingKeys: privateKey, detached: true, format: 'object' });
  }
  return {
    publicKey: publicKey.armor(),
    privateKey: privateKey.armor(),
    signature,
    integrity: async (bytes: Buffer) =>
      `<podcast:integrity type="pgp-signature" value="${Buffer.from((await signature(bytes)).write()).toString('base64')}"/>`,
  };
}
