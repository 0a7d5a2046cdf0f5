import { useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { parseTemplate, TemplateError, TOKENS } from '#shared/naming/template.ts';
import { TextField, type Controlled } from '../../components/forms/fields.tsx';

/** Numbers are padded from the start, since players sort by name. */
const CHIP_TEXTS: Partial<Record<string, string>> = { track: '{track:03}', index: '{index:03}' };
const ENDING = /\.\{ext\}$/;

export function templateProblem(template: string): TemplateError | null {
  try {
    parseTemplate(template);
    return null;
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

export function TemplateField({ value, onChange }: Controlled<string>): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const hasCaret = useRef(false);
  const problem = templateProblem(value);

  function insert(text: string): void {
    const field = input.current;
    if (!field) return;
    const stemEnd = value.replace(ENDING, '').length;
    const [start, end] = hasCaret.current
      ? [field.selectionStart ?? 0, field.selectionEnd ?? 0]
      : [stemEnd, stemEnd];
    flushSync(() => onChange(value.slice(0, start) + text + value.slice(end)));
    field.focus();
    field.setSelectionRange(start + text.length, start + text.length);
  }

  const error = problem && (
    <>
      <code className="template-echo" aria-hidden>
        {value.slice(0, problem.start)}
        <mark>{value.slice(problem.start, problem.end) || ' '}</mark>
        {value.slice(problem.end)}
      </code>
      {problem.message}
    </>
  );
  return (
    <div className="column">
      <div onFocus={() => (hasCaret.current = true)}>
        <TextField
          code
          label="Filename template"
          value={value}
          onChange={onChange}
          error={error}
          inputRef={input}
        />
      </div>
      <div className="row wrap tight template-chips" role="group" aria-label="Insert a token">
        {Object.entries(TOKENS).map(([token, meaning]) => {
          const text = CHIP_TEXTS[token] ?? `{${token}}`;
          return (
            <button
              key={token}
              type="button"
              className="code"
              title={meaning}
              onClick={() => insert(text)}
            >
              {text}
            </button>
          );
        })}
        <button type="button" className="code" title="Starts a folder" onClick={() => insert('/')}>
          /
        </button>
      </div>
    </div>
  );
}
