/** The groups of nodes that can all reach each other. A group comes after all that it leads to. */
export function stronglyConnected<N>(nodes: Iterable<N>, next: (node: N) => Iterable<N>): N[][] {
  const groups: N[][] = [];
  const order = new Map<N, number>();
  const done = new Set<N>();
  const open: N[] = [];
  const visit = (node: N): number => {
    const own = order.size;
    const from = open.length;
    let lowest = own;
    order.set(node, own);
    open.push(node);
    for (const other of next(node))
      if (!done.has(other)) lowest = Math.min(lowest, order.get(other) ?? visit(other));
    if (lowest < own) return lowest;
    const group = open.splice(from);
    for (const member of group) done.add(member);
    groups.push(group);
    return own;
  };
  for (const node of nodes) if (!order.has(node)) visit(node);
  return groups;
}
