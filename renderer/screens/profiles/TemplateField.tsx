import { useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { parseSpokenTemplate, SPOKEN_TOKENS } from '#shared/naming/spoken-template.ts';
import { parseTemplate, TemplateError, TOKENS } from '#shared/naming/template.ts';
import { TextField, type Controlled } from '../../components/forms/fields.tsx';

/** Numbers are padded from the start, since players sort by name. */
const PADDED: Partial<Record<string, string>> = { track: '{track:03}', index: '{index:03}' };
const ENDING = /\.\{ext\}$/;

interface TemplateKind {
  label: string;
  parse: (template: string) => unknown;
  chips: [text: string, meaning: string][];
  /** Around a chip that is added while the field has no caret. */
  wrap?: (chip: string) => string;
}

const FILE_TEMPLATE: TemplateKind = {
  label: 'Filename template',
  parse: parseTemplate,
  chips: [
    ...Object.entries(TOKENS).map(([token, meaning]): [string, string] => [
      PADDED[token] ?? `{${token}}`,
      meaning,
    ]),
    ['/', 'Starts a folder'],
  ],
};

export const SPOKEN_TEMPLATE: TemplateKind = {
  label: 'What is said',
  parse: parseSpokenTemplate,
  chips: Object.entries(SPOKEN_TOKENS).map(([token, meaning]) => [`{${token}}`, meaning]),
  wrap: (chip) => ` ${chip}.`,
};

export function templateProblem(template: string, kind = FILE_TEMPLATE): TemplateError | null {
  try {
    kind.parse(template);
    return null;
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

export function TemplateField({
  value,
  onChange,
  kind = FILE_TEMPLATE,
}: Controlled<string> & { kind?: TemplateKind }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const hasCaret = useRef(false);
  const problem = templateProblem(value, kind);

  function insert(chip: string): void {
    const field = input.current;
    if (!field) return;
    const text = hasCaret.current ? chip : (kind.wrap?.(chip) ?? chip);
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
          label={kind.label}
          value={value}
          onChange={onChange}
          error={error}
          inputRef={input}
        />
      </div>
      <div className="row wrap tight template-chips" role="group" aria-label="Insert a token">
        {kind.chips.map(([text, meaning]) => (
          <button
            key={text}
            type="button"
            className="code"
            title={meaning}
            onClick={() => insert(text)}
          >
            {text}
          </button>
        ))}
      </div>
    </div>
  );
}
