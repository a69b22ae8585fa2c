import type { State } from '../machine/state.js';
import type { Binding, Particle, Route } from '../plan/plan.js';
import { ObjectState } from './object-state.js';
import { TreeState } from './tree-state.js';
import { ValueState } from './value-state.js';
import { WrapperState } from './wrapper-state.js';

const treeStates = new WeakMap<Binding, State>();

/** The state for an element of a particle. Each is made when a document first needs it, and kept. */
export function stateOf(particle: Particle): State {
  return (particle.state ??= particle.variants
    ? new ObjectState(particle, stateFor)
    : new ValueState(particle));
}

function stateFor({ wrapper, binding }: Route, particle: Particle | undefined): State {
  if (wrapper) return (wrapper.state ??= new WrapperState(wrapper, stateFor));
  if (particle) return stateOf(particle);
  if (!treeStates.has(binding)) treeStates.set(binding, new TreeState(binding));
  return treeStates.get(binding)!;
}
