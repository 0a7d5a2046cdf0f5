export type ErrorCode =
  | 'invalid-input'
  | 'not-found'
  | 'cancelled'
  | 'busy'
  | 'network'
  | 'http'
  | 'too-large'
  | 'not-a-feed'
  | 'not-audio'
  | 'integrity'
  | 'invalid-config'
  | 'invalid-profile'
  | 'unknown-profile'
  | 'newer-format'
  | 'is-backup'
  | 'unsafe-device'
  | 'device-gone'
  | 'plan-changed'
  | 'host-key'
  | 'disk'
  | 'unsupported'
  | 'internal';

/** An error as it crosses a process boundary. The message is written for people. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

export type Result<Value> = { ok: true; value: Value } | { ok: false; error: Failure };

/** An expected failure. Anything else that is thrown counts as a bug. */
export class AppError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function unwrap<Value>(result: Result<Value>): Value {
  if (result.ok) return result.value;
  throw new AppError(result.error.code, result.error.message);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
