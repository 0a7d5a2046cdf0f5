import { foldText } from '#shared/fold-text.ts';

const spaced = (text: string): string =>
  foldText(text)
    .replace(/[\s\p{P}]+/gu, ' ')
    .trim();

/** Whether each typed word begins a word of the text. */
export function matchesWordStarts(typed: string, text: string): boolean {
  const words = ` ${spaced(text)}`;
  return spaced(typed)
    .split(' ')
    .every((word) => words.includes(` ${word}`));
}

/** Whether the first typed word starts the command's label, with or without "Go to". */
export function startsLikeCommand(typed: string, label: string): boolean {
  const [first = ''] = spaced(typed).split(' ');
  if (first === '') return typed === '';
  return [label, label.replace(/^Go to /, '')].some((name) => spaced(name).startsWith(first));
}
