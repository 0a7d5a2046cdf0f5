import { squarePng } from './png.ts';

const SIZE = 480;

/** How far a point lies outside a shape; negative inside. The picture runs from 0 to 1. */
export type Shape = (x: number, y: number) => number;

export interface Picture {
  /** Colours are 0xRRGGBB. The background fades from top to bottom. */
  background: [number, number];
  layers: [colour: number, shape: Shape][];
}

const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export function disc(centreX: number, centreY: number, radius: number): Shape {
  return (x, y) => length(x - centreX, y - centreY) - radius;
}

export function outline(shape: Shape, width: number): Shape {
  return (x, y) => Math.abs(shape(x, y)) - width / 2;
}

export function without(shape: Shape, hole: Shape): Shape {
  return (x, y) => Math.max(shape(x, y), -hole(x, y));
}

/** A straight line with round ends. */
export function stroke(x1: number, y1: number, x2: number, y2: number, width: number): Shape {
  const [dx, dy] = [x2 - x1, y2 - y1];
  return (x, y) => {
    const along = Math.min(Math.max(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy), 0), 1);
    return length(x - x1 - along * dx, y - y1 - along * dy) - width / 2;
  };
}

export function belowWave(level: number, height: number, waves: number, phase: number): Shape {
  return (x, y) => level + height * Math.sin((x * waves + phase) * 2 * Math.PI) - y;
}

export function belowPeak(peakX: number, peakY: number, slope: number): Shape {
  return (x, y) => (peakY + slope * Math.abs(x - peakX) - y) / length(1, slope);
}

export function paint({ background: [top, bottom], layers }: Picture): Buffer {
  const pixels = new Uint8ClampedArray(SIZE * SIZE * 3);
  const blend = (at: number, colour: number, share: number): void => {
    for (let channel = 0; channel < 3; channel += 1) {
      const under = pixels[at + channel] ?? 0;
      pixels[at + channel] = under + (((colour >> (16 - 8 * channel)) & 0xff) - under) * share;
    }
  };
  const fill = (colour: number, cover: Shape): void => {
    for (let row = 0; row < SIZE; row += 1) {
      for (let column = 0; column < SIZE; column += 1) {
        const share = cover(column / SIZE, row / SIZE);
        if (share > 0) blend((row * SIZE + column) * 3, colour, Math.min(share, 1));
      }
    }
  };
  fill(top, () => 1);
  fill(bottom, (_x, y) => y);
  // A pixel on the edge is covered in part, which smooths the outline.
  for (const [colour, shape] of layers) fill(colour, (x, y) => 0.5 - shape(x, y) * SIZE);
  return squarePng(pixels, SIZE);
}
