/** The SET clause that gives each column the named parameter of the same name. */
export function assignments(changes: object): string {
  const columns = Object.keys(changes).map((column) => `${column} = @${column}`);
  return columns.join(', ');
}
