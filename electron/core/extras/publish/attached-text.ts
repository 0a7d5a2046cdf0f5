import { AppError } from '#shared/errors.ts';
import { decodeLabelled } from '../../platform/text/decode.ts';

const USUAL = /^(utf-8|windows-1252)$/i;
/** With fewer bytes beyond ASCII, one code page is easily taken for another. */
const ENOUGH_TO_GUESS = 100;

/** A wrong guess would be published, so a doubtful encoding is refused. */
export function attachedText(bytes: Buffer, name: string): string {
  const { text, encoding, guessed } = decodeLabelled(bytes, []);
  const isDoubtful = guessed && !USUAL.test(encoding);
  if (isDoubtful && bytes.filter((byte) => byte > 0x7f).length < ENOUGH_TO_GUESS)
    throw new AppError(
      'invalid-input',
      `The encoding of ${name} cannot be detected. Save it as UTF-8.`,
    );
  return text;
}
