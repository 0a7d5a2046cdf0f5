import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { tempFolder } from '#testing/core.ts';
import { writeFileIn } from '#testing/folders.ts';
import { signer } from '#testing/versions.ts';
import { checkSignature, readPublicKeys } from './pgp.ts';
import { checkHash } from './sri.ts';

const BYTES = Buffer.alloc(700_000, 'audio\n');
const hash = (name, bytes = BYTES, form = 'base64') =>
  `${name}-${createHash(name).update(bytes).digest(form)}`;

test.each([
  ['verified', `${hash('sha256', 'other')} ${hash('sha512')}`],
  ['failed', `${hash('sha256')} ${hash('sha512', 'other')}`],
  ['verified', `${hash('sha384', 'other')}\n${hash('sha384')}?option md5-x`],
  ['verified', hash('sha256', BYTES, 'base64url')],
  ['verified', hash('sha256', BYTES, 'hex')],
  ['failed', 'sha256-AAAA'],
  ['unchecked', hash('sha1')],
])('SRI is %s for %s', async (status, value) => {
  const file = writeFileIn(tempFolder(), 'a', BYTES);
  expect(await checkHash({ file, value })).toMatchObject({ status });
});

test('a PGP signature is read in each form, and checked with its own key', async () => {
  const [ann, bob] = [await signer('Ann'), await signer('Bob')];
  const file = writeFileIn(tempFolder(), 'a', BYTES);
  const check = (value, keys = [bob.publicKey, ann.publicKey]) =>
    checkSignature({ file, value, keys });
  const signature = await ann.signature(BYTES);
  const armour = signature.armor();
  const packets = Buffer.from(signature.write()).toString('base64');
  for (const value of [packets, armour, armour.replaceAll('\n', ' '), btoa(armour)])
    expect(await check(value)).toEqual({ status: 'verified', reason: 'It was signed by Ann.' });
  expect((await check((await ann.signature(BYTES.subarray(1))).armor())).status).toBe('failed');
  expect((await check(packets, [bob.publicKey])).reason).toMatch(/key [\dA-F]{16}, which was not/);
  expect((await check('nonsense')).reason).toMatch(/cannot be read/);
});

test('pasted keys are read however they were copied, and anything else is named', async () => {
  const [ann, bob] = [await signer('Ann'), await signer('Bob')];
  const text = `\uFEFFMy keys:\n${ann.publicKey}${bob.publicKey}`.replaceAll('\n', '\r\n  ');
  expect(await readPublicKeys({ text })).toMatchObject([{ name: 'Ann' }, { name: 'Bob' }]);
  await expect(readPublicKeys({ text: ann.privateKey })).rejects.toThrow('a private key');
  await expect(readPublicKeys({ text: 'hello' })).rejects.toThrow('no PGP public key');
  await expect(readPublicKeys({ text: ann.publicKey.slice(0, 200) })).rejects.toThrow('cut off');
});
