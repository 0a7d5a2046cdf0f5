// The addon is optional, so type checks must pass on a machine where it did not compile.
declare module 'drivelist' {
  export function list(): Promise<import('./select.ts').Drive[]>;
}
