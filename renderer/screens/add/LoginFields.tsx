import './add.css';
import type { ReactNode } from 'react';
import type { FeedLogin } from '#shared/contract/feeds.ts';
import { AppError } from '#shared/errors.ts';
import { TextField, type Controlled } from '../../components/forms/fields.tsx';

export const NO_LOGIN = { username: '', password: '', headers: '' };
export type LoginDraft = typeof NO_LOGIN;

/** Undefined when nothing is filled in. */
export function loginOf({ username, password, headers }: LoginDraft): FeedLogin | undefined {
  const pairs = headers.split('\n').flatMap((line, index): [string, string][] => {
    if (line.trim() === '') return [];
    const [, name, value] = /^([^:\s]+)\s*:\s*(.*)$/.exec(line.trim()) ?? [];
    if (name !== undefined && value !== undefined) return [[name, value]];
    throw new AppError('invalid-input', `Write line ${index + 1} of the headers as "Name: value".`);
  });
  if (username === '' && password === '' && pairs.length === 0) return undefined;
  return { username, password, headers: Object.fromEntries(pairs) };
}

interface LoginFieldsProps extends Controlled<LoginDraft> {
  autoFocus?: boolean;
}

export function LoginFields({ value, onChange, autoFocus }: LoginFieldsProps): ReactNode {
  const field = (name: keyof LoginDraft): Controlled<string> => ({
    value: value[name],
    onChange: (text) => onChange({ ...value, [name]: text }),
  });
  return (
    <div className="login-fields">
      <TextField label="User name" autoFocus={autoFocus} {...field('username')} />
      <TextField label="Password" type="password" {...field('password')} />
      <TextField
        label="Extra headers"
        hint="Add headers only if the publisher asks for them, one per line. A login is sent to the feed's own server and no other."
        placeholder="X-Api-Key: 1234"
        code
        rows={2}
        {...field('headers')}
      />
    </div>
  );
}
