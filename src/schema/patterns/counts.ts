/** A range of numbers of rounds, and the counts of the repeats around it that go with them. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly outer: Counts;
}

/**
 * How many more rounds the counted repeats around a place in a pattern may take: a set of numbers for
 * the innermost, as ascending spans, each of which leads to such a set for the next repeat out.
 * Counting like this spares writing a repeat out, and `{1,100000}` is one span.
 *
 * A set never changes, but shares its list with those made from it. So taking a round and starting
 * the repeat anew cost the same however many spans there are, which `.*a.{100000}` depends on.
 */
export class Counts {
  constructor(
    /** All spans but the last lie here, from `start` up to `end`. Others may have added more. */
    private readonly list: Span[],
    private readonly start: number,
    private readonly end: number,
    private readonly last: Span,
    /** What to take off the numbers in the spans. */
    private readonly taken: number,
  ) {}

  /** The counts in the first round of a repeat that is inside `outer`. */
  static begin(min: number, max: number, outer: Counts): Counts {
    return new Counts([], 0, 0, { from: min - 1, to: max - 1, outer }, 0);
  }

  private get first(): Span {
    return this.start < this.end ? this.list[this.start]! : this.last;
  }

  /** The counts outside the innermost repeat, if that may end after this round. */
  exit(): Counts | undefined {
    const { from, outer } = this.first;
    return from <= this.taken ? outer : undefined;
  }

  /** The counts in the next round of the innermost repeat, if it may have one. */
  again(): Counts | undefined {
    const { list, start, end, last, taken } = this;
    if (this.first.to > taken) return new Counts(list, start, end, last, taken + 1);
    return start < end ? new Counts(list, start + 1, end, last, taken + 1) : undefined;
  }

  /** Joins two sets for the same place. */
  union(other: Counts): Counts {
    if (this === other) return this;
    if (this.start < this.end && this.precedes(other)) return this.append(other);
    if (other.start < other.end && other.precedes(this)) return other.append(this);
    const mine = this.spans(0);
    const theirs = other.spans(0);
    const spans = merge(mine, theirs);
    if (isSame(spans, mine)) return this;
    if (isSame(spans, theirs)) return other;
    const last = spans.pop()!;
    return new Counts(spans, 0, spans.length, last, 0);
  }

  /** Whether the other set begins no earlier than the last span of this one. */
  private precedes(other: Counts): boolean {
    return this.last.from - this.taken <= other.first.from - other.taken;
  }

  private append(other: Counts): Counts {
    const { start, end, taken } = this;
    const from = Math.max(this.last.from, taken);
    const spans = merge([{ from, to: this.last.to, outer: this.last.outer }], other.spans(taken));
    const last = spans.pop()!;
    if (spans.length === 0) return new Counts(this.list, start, end, last, taken);
    // A list is copied if another set has added to it, or if half of it is spent.
    const shared = this.list.length === end && 2 * start < end;
    const list = shared ? this.list : this.list.slice(start, end);
    for (const span of spans) list.push(span);
    return new Counts(list, shared ? start : 0, list.length, last, taken);
  }

  /** The spans, as a set from which `base` is to be taken off would hold them. */
  private spans(base: number): Span[] {
    const { list, end, taken } = this;
    const spans: Span[] = [];
    for (let i = this.start; i <= end; i++) {
      const { from, to, outer } = i < end ? list[i]! : this.last;
      spans.push({ from: Math.max(from - taken, 0) + base, to: to - taken + base, outer });
    }
    return spans;
  }

  equals(other: Counts): boolean {
    if (this === other) return true;
    if (this.end - this.start !== other.end - other.start) return false;
    const theirs = other.spans(0);
    return this.spans(0).every(({ from, to, outer }, i) => {
      const span = theirs[i]!;
      return from === span.from && to === span.to && outer.equals(span.outer);
    });
  }

  /** A text that no different set has. */
  key(): string {
    if (this === UNCOUNTED) return '';
    let key = '';
    for (const { from, to, outer } of this.spans(0)) key += `(${from}-${to}${outer.key()})`;
    return key;
  }
}

/** Stands for the counts outside every counted repeat. It is only ever compared. */
export const UNCOUNTED: Counts = /* @__PURE__ */ Counts.begin(1, 1, undefined as never);

function merge(left: readonly Span[], right: readonly Span[]): Span[] {
  const merged: Span[] = [];
  // All numbers below `next` are dealt with.
  for (let l = 0, r = 0, next = 0; next < Infinity && (l < left.length || r < right.length);) {
    const a = left[l];
    const b = right[r];
    const fromA = a ? Math.max(a.from, next) : Infinity;
    const fromB = b ? Math.max(b.from, next) : Infinity;
    let from = Math.min(fromA, fromB);
    const to = Math.min(fromA === from ? a!.to : fromA - 1, fromB === from ? b!.to : fromB - 1);
    const outer = fromA === fromB ? a!.outer.union(b!.outer) : (fromA === from ? a : b)!.outer;
    const before = merged.at(-1);
    if (before?.to === from - 1 && before.outer.equals(outer)) from = merged.pop()!.from;
    merged.push({ from, to, outer });
    if (a?.to === to) l++;
    if (b?.to === to) r++;
    next = to + 1;
  }
  return merged;
}

/** A union that gives back one of its own sets makes later comparisons stop at once. */
function isSame(left: readonly Span[], right: readonly Span[]): boolean {
  return (
    left.length === right.length &&
    left.every(
      ({ from, to, outer }, i) =>
        from === right[i]!.from && to === right[i]!.to && outer === right[i]!.outer,
    )
  );
}
