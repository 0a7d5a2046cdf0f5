export interface Mount {
  path: string;
  type: string;
  source: string;
}

/** Reads Linux's /proc/self/mountinfo. Of mounts on the same path, only the top one is in view. */
export function parseMountTable(text: string): Mount[] {
  const mounts = new Map<string, Mount>();
  for (const line of text.split('\n')) {
    const [before = '', after = ''] = line.split(' - ');
    const path = before.split(' ')[4];
    const [type, source] = after.split(' ');
    if (!path || !type || !source) continue;
    mounts.set(path, { path: unescapeOctal(path), type, source: unescapeOctal(source) });
  }
  return [...mounts.values()];
}

function unescapeOctal(text: string): string {
  return text.replace(/\\([0-7]{3})/g, (_match, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, 8)),
  );
}
