import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';

export const MIN_SIZE = { width: 900, height: 600 };
const DEFAULT_SIZE = { width: 1240, height: 800 };
/** How much of the title bar must be on a screen for the window to be dragged by it. */
const MIN_VISIBLE_PIXELS = 80;

const boundsSchema = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
const stateSchema = z.object({ bounds: boundsSchema, maximized: z.boolean() });

type Bounds = z.infer<typeof boundsSchema>;
export type WindowState = z.infer<typeof stateSchema>;

export function readWindowState(file: string): WindowState | null {
  try {
    return stateSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return null;
  }
}

export function saveWindowState(file: string, state: WindowState): void {
  try {
    writeFileSync(file, JSON.stringify(state));
  } catch {
    // The window then opens at its default size, which is not worth an error.
  }
}

/** Where to open, given the screens' work areas, primary first. With no position it is centred. */
export function placeWindow(saved: Bounds | undefined, screens: Bounds[]): Partial<Bounds> {
  const showing =
    saved &&
    screens.find(
      ({ x, y, width, height }) =>
        saved.x + saved.width - MIN_VISIBLE_PIXELS >= x &&
        saved.x + MIN_VISIBLE_PIXELS <= x + width &&
        saved.y >= y &&
        saved.y + MIN_VISIBLE_PIXELS <= y + height,
    );
  const room = showing ?? screens[0] ?? DEFAULT_SIZE;
  const fit = (side: 'width' | 'height'): number =>
    Math.max(Math.min((saved ?? DEFAULT_SIZE)[side], room[side]), MIN_SIZE[side]);
  return { ...(showing && saved), width: fit('width'), height: fit('height') };
}
