/** One line of the report. */
export interface Figure {
  name: string;
  value: number;
  unit: 's' | 'ms' | 'MB' | '%' | '×';
  /** The other program, or the other case, that it is compared with. */
  beside?: { name: string; value: number };
  /** On the value, or with `beside` on the ratio of the two. */
  target?: { atMost: number } | { timesFaster: number };
}

export interface Setup {
  /** Empty, and removed afterwards. */
  folder: string;
  runs: number;
}

export type Suite = (setup: Setup) => Promise<Figure[]>;

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? NaN;
  return (at(Math.floor((sorted.length - 1) / 2)) + at(Math.ceil((sorted.length - 1) / 2))) / 2;
}

/** Peers take turns within each round, so that a slow spell of the machine hits all of them. */
export async function medians<Name extends string>(
  runs: number,
  round: (index: number) => Promise<Record<Name, number>>,
): Promise<Record<Name, number>> {
  const rounds: Record<Name, number>[] = [];
  for (let index = 0; index < runs; index += 1) rounds.push(await round(index));
  const names = Object.keys(rounds[0] ?? {}) as Name[];
  return Object.fromEntries(
    names.map((name) => [name, median(rounds.map((each) => each[name]))]),
  ) as Record<Name, number>;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const rounded = (value: number): string => String(Number(value.toPrecision(3)));

export function describe({ name, value, unit, beside, target }: Figure): string[] {
  const ratio = beside ? value / beside.value : value;
  const isSpeedUp = target !== undefined && 'timesFaster' in target;
  const comparison = beside && (isSpeedUp ? `${rounded(1 / ratio)}× faster` : `${rounded(ratio)}×`);
  const limit = target && ('atMost' in target ? target.atMost : 1 / target.timesFaster);
  const wanted =
    target &&
    ('atMost' in target
      ? `≤ ${target.atMost}${beside ? '×' : ` ${unit}`}`
      : `${target.timesFaster}× faster`);
  return [
    name,
    `${rounded(value)} ${unit}`,
    beside ? `${beside.name}: ${rounded(beside.value)} ${unit}` : '',
    comparison ?? '',
    limit === undefined ? '' : `${wanted}: ${ratio <= limit ? 'met' : 'MISSED'}`,
  ];
}
