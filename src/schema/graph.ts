/** A node whose edges are being followed. */
interface Visit<N> {
  /** Its number in the order of visits. */
  readonly own: number;
  /** The lowest number among the open nodes that it leads to. */
  lowest: number;
  /** Where it stands among the open nodes. */
  readonly from: number;
  readonly rest: Iterator<N>;
}

/** The groups of nodes that can all reach each other. A group comes after all that it leads to. */
export function stronglyConnected<N>(nodes: Iterable<N>, next: (node: N) => Iterable<N>): N[][] {
  const groups: N[][] = [];
  const order = new Map<N, number>();
  const done = new Set<N>();
  const open: N[] = [];
  // A stack in place of recursion, as a sample document can chain any number of names.
  const visits: Visit<N>[] = [];
  const enter = (node: N): void => {
    const own = order.size;
    visits.push({ own, lowest: own, from: open.length, rest: next(node)[Symbol.iterator]() });
    order.set(node, own);
    open.push(node);
  };
  for (const node of nodes) {
    if (!order.has(node)) enter(node);
    for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
      const step = visit.rest.next();
      if (!step.done) {
        if (!order.has(step.value)) enter(step.value);
        else if (!done.has(step.value))
          visit.lowest = Math.min(visit.lowest, order.get(step.value)!);
        continue;
      }
      visits.pop();
      const outer = visits.at(-1);
      if (outer) outer.lowest = Math.min(outer.lowest, visit.lowest);
      if (visit.lowest < visit.own) continue;
      const group = open.splice(visit.from);
      for (const member of group) done.add(member);
      groups.push(group);
    }
  }
  return groups;
}
