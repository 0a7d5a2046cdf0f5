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

/** Why Podferry reads some cases otherwise, on purpose. It matches `<case name> <field>`. */
export interface Deliberate {
  matches: RegExp;
  reason: string;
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
  let agreeing = 0;
  for (const { name, comparisons } of relevant) {
    const differences = comparisons.filter(
      ({ expected, actual }) => !isDeepStrictEqual(expected, actual),
    );
    if (differences.length === 0) agreeing += 1;
    for (const { field, expected, actual } of differences) {
      const known = deliberate.find(({ matches }) => matches.test(`${name} ${field}`));
      if (known) reasons.get(known)?.add(name);
      else
        faults.push(`${name} ${field}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
    }
  }
  if (relevant.length === 0) faults.push('No cases were found.');
  const others = cases.length - relevant.length;
  console.log(
    `${suite}: ${agreeing} of ${relevant.length}${others > 0 ? ` (${others} more touch none of our fields)` : ''}`,
  );
  for (const [{ reason }, names] of reasons) {
    if (names.size > 0) console.log(`  ${String(names.size).padStart(3)} deliberate: ${reason}`);
    else faults.push(`No case differs for this reason any more: ${reason}`);
  }
  for (const fault of faults) console.log(`  FAULT ${fault}`);
  return faults.length === 0;
}
