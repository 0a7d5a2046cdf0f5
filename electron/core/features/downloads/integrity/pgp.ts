import { open } from 'node:fs/promises';
import {
  createMessage,
  readKey,
  readKeys,
  readSignature,
  verify,
  type Key,
  type Signature,
} from 'openpgp';
import { AppError, messageOf } from '#shared/errors.ts';
import type { StoredKey } from '../../../store/downloads/publisher-keys.ts';
import type { Verdict } from './verdict.ts';

const KEY_START = '-----BEGIN PGP PUBLIC KEY BLOCK-----';
/** How openpgp says that the content differs, as opposed to refusing a key or a hash algorithm. */
const MISMATCH = /digest did not match|signature verification failed/i;
const CHUNK_BYTES = 256 * 1024;

export async function readPublicKeys({ text }: { text: string }): Promise<StoredKey[]> {
  if (text.includes('PRIVATE KEY BLOCK'))
    throw new AppError('invalid-input', "That is a private key. Add the publisher's public key.");
  const blocks = text.replace(/\r\n?/g, '\n').split(KEY_START).slice(1);
  if (blocks.length === 0)
    throw new AppError('invalid-input', `That is no PGP public key. One starts with ${KEY_START}.`);
  try {
    // A key copied from a web page is often indented.
    const unindented = blocks.map((block) => KEY_START + block.replace(/^[^\S\n]+/gm, ''));
    const keys = await Promise.all(unindented.map((armoredKeys) => readKeys({ armoredKeys })));
    return keys.flat().map((key) => ({
      fingerprint: key.getFingerprint().toUpperCase(),
      name: nameOf(key),
      armored: key.toPublic().armor(),
    }));
  } catch (error) {
    throw new AppError('invalid-input', `The key is damaged or cut off: ${messageOf(error)}`);
  }
}

/** Checks a detached signature. `keys` are armoured. */
export async function checkSignature(input: {
  file: string;
  value: string;
  keys: string[];
}): Promise<Verdict> {
  const signature = await signatureIn(input.value).catch(() => null);
  const signers = signature?.getSigningKeyIDs() ?? [];
  if (!signature || !signers[0])
    return { status: 'unchecked', reason: "The feed's PGP signature cannot be read." };
  const known = await Promise.all(input.keys.map((armoredKey) => readKey({ armoredKey })));
  const key = known.find((each) => signers.some((signer) => each.getKeys(signer).length > 0));
  if (!key) {
    const id = signers[0].toHex().toUpperCase();
    const reason = `It is signed with the PGP key ${id}, which was not in Settings when it was downloaded.`;
    return { status: 'unchecked', reason };
  }
  const problem = await verifyFile(input.file, signature, key);
  if (problem === null) return { status: 'verified', reason: `It was signed by ${nameOf(key)}.` };
  return MISMATCH.test(problem)
    ? { status: 'failed', reason: `It does not match the PGP signature of ${nameOf(key)}.` }
    : { status: 'unchecked', reason: `The signature of ${nameOf(key)} cannot be used: ${problem}` };
}

/** Null if the signature holds. */
async function verifyFile(file: string, signature: Signature, key: Key): Promise<string | null> {
  const handle = await open(file);
  try {
    const binary = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const { buffer, bytesRead } = await handle.read({ buffer: new Uint8Array(CHUNK_BYTES) });
        if (bytesRead === 0) controller.close();
        else controller.enqueue(buffer.subarray(0, bytesRead));
      },
    });
    const message = await createMessage({ binary });
    const result = await verify({
      message,
      signature,
      verificationKeys: key.toPublic(),
      format: 'binary',
    });
    // The verdict comes only once the data has been read to its end.
    await (result.data as ReadableStream<Uint8Array>).pipeTo(new WritableStream());
    const own = result.signatures.find(({ keyID }) => key.getKeys(keyID).length > 0);
    if (!own) return 'It is not the signature of a file.';
    return await own.verified.then(() => null, messageOf);
  } finally {
    await handle.close();
  }
}

/** The namespace asks for base64. Feeds have the packets in it, or the armour, or bare armour. */
function signatureIn(value: string): Promise<Signature> {
  const decoded = Buffer.from(value, 'base64').toString('latin1');
  const text = decoded.includes('-----BEGIN') ? decoded : value;
  // An attribute may have lost its line ends, so the body is recognised by its long first line.
  const body = /[\w+/]{40}[\w+/\s]*/.exec(text.replace(/^(Comment|Version): .*\n/gm, ''))?.[0];
  return readSignature({ binarySignature: new Uint8Array(Buffer.from(body ?? '', 'base64')) });
}

function nameOf(key: Key): string {
  return key.getUserIDs()[0] ?? key.getKeyID().toHex().toUpperCase();
}
