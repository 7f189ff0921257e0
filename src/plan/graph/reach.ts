/** Questions about what every point reaches, answered for all points at once with a bit for each. */
import type { Network, Point } from './network';

const WORDS = 32;
const SLICE = 32 * WORDS;

/** For each point, which points it reaches within one slice of the ranks. Slices keep the memory small. */
class Reach {
  private readonly bits: Int32Array;
  first = 0;

  constructor(private readonly size: number) {
    this.bits = new Int32Array(size * WORDS);
  }

  eachSlice(fill: () => void): void {
    for (this.first = 0; this.first < this.size; this.first += SLICE) {
      this.bits.fill(0);
      fill();
    }
  }

  has(point: Point, other: Point): boolean {
    const bit = other.rank - this.first;
    return bit >= 0 && bit < SLICE && ((this.bits[rowOf(point) + (bit >> 5)] ?? 0) & (1 << bit)) !== 0;
  }

  add(point: Point, other: Point): void {
    const bit = other.rank - this.first;
    const at = rowOf(point) + (bit >> 5);
    if (bit >= 0 && bit < SLICE) this.bits[at] = (this.bits[at] ?? 0) | (1 << bit);
  }

  inherit(point: Point, other: Point): void {
    const { bits } = this;
    const to = rowOf(point);
    const from = rowOf(other);
    for (let word = 0; word < WORDS; word++) bits[to + word] = (bits[to + word] ?? 0) | (bits[from + word] ?? 0);
  }

  count(point: Point): number {
    const row = rowOf(point);
    let total = 0;
    for (let word = 0; word < WORDS; word++) total += bitsIn(this.bits[row + word] ?? 0);
    return total;
  }
}

/** The points of a loop reach the same points, so they share a row. */
function rowOf(point: Point): number {
  return (point.loop?.[0] ?? point).rank * WORDS;
}

function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** For each point, those it waits for both directly and by a longer way. A link that touches a loop is never one. */
export function shortcuts({ points }: Network): Map<Point, Set<Point>> {
  const found = new Map<Point, Set<Point>>();
  const reach = new Reach(points.length);
  reach.eachSlice(() => {
    for (const point of points) {
      if (point.rank < reach.first && !point.loop) continue;
      for (const next of point.waitsFor) if (next.rank >= reach.first || next.loop) reach.inherit(point, next);
      for (const next of point.waitsFor) {
        if (point.loop || next.loop || !reach.has(point, next)) reach.add(point, next);
        else found.set(point, (found.get(point) ?? new Set<Point>()).add(next));
      }
    }
  });
  return found;
}

/** How many tasks wait for each of the given points, directly or not. */
export function countHeldUp({ points }: Network, wanted: readonly Point[]): Map<Point, number> {
  const counts = new Map(wanted.map((point) => [point, 0]));
  const holding = wanted.filter(({ holdsUp }) => holdsUp.length > 0);
  const lastFirst = points.toReversed();
  const reach = new Reach(points.length);
  reach.eachSlice(() => {
    for (const point of lastFirst) {
      if (point.rank >= reach.first + SLICE && !point.loop) continue;
      for (const next of point.holdsUp) {
        reach.inherit(point, next);
        if (next.item.kind === 'task') reach.add(point, next);
      }
    }
    for (const point of holding) counts.set(point, (counts.get(point) ?? 0) + reach.count(point));
  });
  return counts;
}
