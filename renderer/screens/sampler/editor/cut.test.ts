import { expect, test } from 'vitest';
import { formatTime, parseTime } from '../../../text/time.ts';
import { activeMarkers, movePoint, neighbour, placeEdge } from './cut.ts';
import { ticksOf, zoomed } from './view.ts';

const cut = { start: 10, end: 20, fadeIn: 2, fadeOut: 3, markers: [15, 12, 30] };

test('a dragged edge stops at the other, and the fades shrink to fit', () => {
  expect(movePoint(cut, 'end', 13, 60)).toMatchObject({ end: 13, fadeIn: 2, fadeOut: 1 });
  expect(movePoint(cut, 'start', 50, 60).start).toBeLessThan(20);
  expect(movePoint(cut, 'end', 99, 60).end).toBe(60);
  expect(movePoint(cut, 'fadeIn', 19, 60).fadeIn).toBe(7);
  expect(placeEdge(cut, 'start', 50, 60)).toMatchObject({ start: 50, end: 60 });
});

test('markers count inside the selection, in order', () => {
  expect(activeMarkers(cut)).toEqual([12, 15]);
  expect(neighbour([0, 12, 15], 12, 1, 0)).toBe(15);
  expect(neighbour([0, 12, 15], 15.2, -1, 0.5)).toBe(12);
});

test('zooming keeps its anchor in place, and stays inside the sound', () => {
  expect(zoomed({ from: 0, to: 100 }, 2, 80, 100)).toEqual({ from: 40, to: 90 });
  expect(zoomed({ from: 40, to: 90 }, 0.1, 80, 100)).toEqual({ from: 0, to: 100 });
  expect(ticksOf({ from: 0, to: 4 })).toMatchObject({ digits: 1, times: { length: 8 } });
});

test('times are written and read', () => {
  expect([59.9996, 3723.5].map((time) => formatTime(time))).toEqual(['1:00.000', '1:02:03.500']);
  expect(['1:02:03.5', ' 1,5', '', '-1', 'x'].map(parseTime)).toEqual([
    3723.5,
    1.5,
    null,
    null,
    null,
  ]);
});
