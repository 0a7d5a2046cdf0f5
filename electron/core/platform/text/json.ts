import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { AppError, type ErrorCode } from '#shared/errors.ts';

/** Reads JSON that a person may have edited: comments and trailing commas are let through. */
export function parseEditedJson(text: string, subject: string, code: ErrorCode): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text.replace(/^\uFEFF/, ''), errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const line = text.slice(0, first.offset).split(/\r\n|\r|\n/).length;
  const problem = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new AppError(code, `${subject} is not valid JSON: ${problem} on line ${line}.`);
}

/** Returns undefined if the text is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
