import type { State } from '../machine/state.js';
import type { Binding, NodePlan, Destination } from '../plan/plan.js';
import { ObjectState } from './object-state.js';
import { TreeState } from './tree-state.js';
import { ValueState } from './value-state.js';
import { WrapperState } from './wrapper-state.js';

const treeStates = new WeakMap<Binding, State>();

/** The state for an element of a node. Each is made when a document first needs it, and kept. */
export function stateOf(node: NodePlan): State {
  return (node.state ??= node.family ? new ObjectState(node, stateFor) : new ValueState(node));
}

function stateFor({ wrapper, binding }: Destination, node: NodePlan | undefined): State {
  if (wrapper) return (wrapper.state ??= new WrapperState(wrapper, stateFor));
  if (node) return stateOf(node);
  if (!treeStates.has(binding)) treeStates.set(binding, new TreeState(binding));
  return treeStates.get(binding)!;
}
