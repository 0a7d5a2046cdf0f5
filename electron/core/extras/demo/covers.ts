import { belowPeak, belowWave, disc, outline, stroke, without, type Picture } from './paint.ts';

export const COVERS = {
  sea: {
    background: [0xffe3b3, 0xff7e67],
    layers: [
      [0xfff8e7, disc(0.5, 0.46, 0.23)],
      [0x2a9db5, belowWave(0.58, 0.022, 3, 0)],
      [0x1b7498, belowWave(0.69, 0.026, 2.5, 0.4)],
      [0x124f78, belowWave(0.8, 0.03, 2, 0.1)],
      [0x0c3154, belowWave(0.91, 0.03, 1.5, 0.6)],
    ],
  },
  circuit: {
    background: [0x12302c, 0x081a1c],
    layers: [
      [0x1f6f5c, stroke(0, 0.24, 0.5, 0.24, 0.035)],
      [0x1f6f5c, stroke(0.5, 0.76, 1, 0.76, 0.035)],
      [0x5eead4, stroke(0, 0.5, 0.24, 0.5, 0.05)],
      [0x5eead4, stroke(0.24, 0.5, 0.38, 0.36, 0.05)],
      [0x5eead4, stroke(0.38, 0.36, 0.62, 0.64, 0.05)],
      [0x5eead4, stroke(0.62, 0.64, 0.76, 0.5, 0.05)],
      [0x5eead4, stroke(0.76, 0.5, 1, 0.5, 0.05)],
      [0xfacc15, outline(disc(0.56, 0.24, 0.06), 0.035)],
      [0xfb7185, outline(disc(0.44, 0.76, 0.06), 0.035)],
    ],
  },
  night: {
    background: [0x161447, 0x8a4a9e],
    layers: [
      [0xfdf0c4, without(disc(0.66, 0.3, 0.15), disc(0.59, 0.25, 0.135))],
      [0xffffff, disc(0.16, 0.16, 0.009)],
      [0xffffff, disc(0.34, 0.27, 0.012)],
      [0xffffff, disc(0.12, 0.42, 0.007)],
      [0xffffff, disc(0.88, 0.12, 0.008)],
      [0x43307a, belowPeak(0.74, 0.6, 0.8)],
      [0x281d57, belowPeak(0.28, 0.52, 0.95)],
      [0x130f33, belowWave(0.9, 0.03, 0.8, 0.2)],
    ],
  },
  citrus: {
    background: [0xf0523c, 0xd4302f],
    layers: [
      [0xffb627, disc(0.5, 0.5, 0.35)],
      [0xfff4d6, disc(0.5, 0.5, 0.315)],
      [0xffc945, disc(0.5, 0.5, 0.285)],
      [0xfff4d6, stroke(0.21, 0.5, 0.79, 0.5, 0.022)],
      [0xfff4d6, stroke(0.5, 0.21, 0.5, 0.79, 0.022)],
      [0xfff4d6, stroke(0.295, 0.295, 0.705, 0.705, 0.022)],
      [0xfff4d6, stroke(0.295, 0.705, 0.705, 0.295, 0.022)],
      [0xfff4d6, disc(0.5, 0.5, 0.04)],
    ],
  },
  track: {
    background: [0x2f5bea, 0x1c3aa9],
    layers: [
      [0x6f93ff, outline(stroke(0.56, 0.56, 1.5, 0.56, 0.8), 0.05)],
      [0xa9c0ff, outline(stroke(0.56, 0.56, 1.5, 0.56, 0.58), 0.05)],
      [0xffffff, outline(stroke(0.56, 0.56, 1.5, 0.56, 0.36), 0.05)],
      [0xffd23f, disc(0.355, 0.355, 0.065)],
    ],
  },
  hills: {
    background: [0xf6f1dc, 0xe3edc8],
    layers: [
      [0xee8f4a, disc(0.27, 0.29, 0.12)],
      [0xa7c66b, belowWave(0.55, 0.07, 0.8, 0.1)],
      [0x24503a, stroke(0.7, 0.5, 0.7, 0.75, 0.025)],
      [0x24503a, stroke(0.7, 0.36, 0.7, 0.5, 0.17)],
      [0x64a05a, belowWave(0.7, 0.06, 0.7, 0.55)],
      [0x35704a, belowWave(0.86, 0.05, 0.9, 0.05)],
    ],
  },
} satisfies Record<string, Picture>;
