/** A Windows drive with no label would be called `E:\`. */
export function readableLabel(label: string): string {
  return label.replace(
    /^([a-z]):\\$/i,
    (_root, letter: string) => `Drive ${letter.toUpperCase()}:`,
  );
}
