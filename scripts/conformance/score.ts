import { isDeepStrictEqual } from 'node:util';

/** One value that a case expects, and the one that Podferry read. */
export interface Comparison {
  field: string;
  expected: unknown;
  actual: unknown;
}

export interface Case {
  name: string;
  /** Empty for a case that touches none of our fields. */
  comparisons: Comparison[];
}

/** Why Podferry reads some cases otherwise, on purpose. */
export interface Deliberate {
  reason: string;
  /** The exact value that Podferry reads, by `<case name> <field>`. Any other value is a fault. */
  values: Record<string, unknown>;
}

/** Prints a suite's score, and returns whether every difference is deliberate. */
export function report(
  suite: string,
  cases: readonly Case[],
  deliberate: readonly Deliberate[] = [],
): boolean {
  const relevant = cases.filter(({ comparisons }) => comparisons.length > 0);
  const reasons = new Map<Deliberate, Set<string>>(deliberate.map((each) => [each, new Set()]));
  const faults: string[] = [];
  const unused = new Set(deliberate.flatMap(({ values }) => Object.keys(values)));
  let agreeing = 0;
  for (const { name, comparisons } of relevant) {
    const differences = comparisons.filter(
      ({ expected, actual }) => !isDeepStrictEqual(expected, actual),
    );
    if (differences.length === 0) agreeing += 1;
    for (const { field, expected, actual } of differences) {
      const key = `${name} ${field}`;
      const known = deliberate.find(({ values }) => Object.hasOwn(values, key));
      const wanted = known ? known.values[key] : expected;
      unused.delete(key);
      if (known && isDeepStrictEqual(actual, wanted)) reasons.get(known)?.add(name);
      else faults.push(`${key}: ${JSON.stringify(actual)}, not ${JSON.stringify(wanted)}`);
    }
  }
  if (relevant.length === 0) faults.push('No cases were found.');
  const others = cases.length - relevant.length;
  console.log(
    `${suite}: ${agreeing} of ${relevant.length}${others > 0 ? ` (${others} more touch none of our fields)` : ''}`,
  );
  for (const [{ reason }, names] of reasons) {
    if (names.size > 0) console.log(`  ${String(names.size).padStart(3)} deliberate: ${reason}`);
  }
  for (const key of unused) faults.push(`${key} is listed as a difference, and no longer is one.`);
  for (const fault of faults) console.log(`  FAULT ${fault}`);
  return faults.length === 0;
}
