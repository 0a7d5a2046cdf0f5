import { parseTime } from '../../text/time.ts';

const TIME = /(?<![\w:.])(?:\d{1,2}:[0-5]\d|\d{1,3}):[0-5]\d(?![\w:]|\s?[ap]\.?m\b)/gi;

/** Splits text at timestamps within the episode's length. Times with "am" or "pm" are ignored. */
export function splitAtTimes(
  text: string,
  duration: number | null,
): { text: string; seconds?: number }[] {
  const parts = [];
  let done = 0;
  for (const { 0: time, index } of text.matchAll(TIME)) {
    const seconds = parseTime(time) ?? 0;
    if (duration && seconds > duration) continue;
    parts.push({ text: text.slice(done, index) }, { text: time, seconds });
    done = index + time.length;
  }
  return [...parts, { text: text.slice(done) }];
}

export function linkTimes(
  notes: DocumentFragment,
  duration: number | null,
  playFrom: (seconds: number) => unknown,
): void {
  const walker = document.createTreeWalker(notes, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) nodes.push(walker.currentNode as Text);
  for (const node of nodes.filter(({ parentElement }) => !parentElement?.closest('a'))) {
    const parts = splitAtTimes(node.data, duration).map(({ text, seconds }) =>
      seconds === undefined
        ? text
        : Object.assign(document.createElement('button'), {
            className: 'notes-time',
            textContent: text,
            ariaLabel: `Play from ${text}`,
            onclick: () => playFrom(seconds),
          }),
    );
    if (parts.length > 1) node.replaceWith(...parts);
  }
}
