// How the layers above this one plug in. What a program does not import then adds nothing to its bundle.

import type { NodePlan } from '../plan/plan.js';
import type { Registry, XmlModule } from '../plan/registry.js';
import type { ReadExtension } from '../read/extension.js';
import type { ReadSession } from '../read/session.js';
import type { WriteExtension } from '../write/extension.js';
import type { InstanceWriter } from '../write/instance-writer.js';
import type { Name } from '../xml/scope.js';
import type { MarshalOptions } from './options.js';

/** A writing that is about to start. */
export interface WriteStart {
  readonly writer: InstanceWriter;
  readonly top: NodePlan;
  readonly options: MarshalOptions;
  readonly registry: Registry;
  /** What the features before this one have given. */
  readonly others: WriteExtension;
}

/** Makes the extensions of one feature for a session. */
export interface Feature {
  read?(session: ReadSession): ReadExtension;
  write?(start: WriteStart): WriteExtension | undefined;
}

/** The option key by which one call gets more features, as a SOAP message does. */
export const FEATURES = Symbol('features');

/** The option key by which a schema leaves the names that a type lacks to the `unknown` policy. */
export const OPEN_TYPES = /* @__PURE__ */ Symbol('open types');

/** A schema's validator, as one who reads only parts of a document sees it. */
export interface ResumableValidator {
  /** Says that content of the open elements is left out here. What that could change is then not checked. */
  resume(): void;
  /**
   * All that the checks from an element of this name on depend on, as values to compare by identity.
   * It is `undefined` if that includes keys, IDs or assertions.
   */
  standing(next: Name): unknown[] | undefined;
}

/** The option key of a function that is given the validator of a run of records. */
export const ON_VALIDATOR = /* @__PURE__ */ Symbol('on validator');

export interface FeatureOptions {
  readonly [ON_VALIDATOR]?: (validator: ResumableValidator) => unknown;
  readonly [OPEN_TYPES]?: boolean;
  readonly [FEATURES]?: readonly Feature[];
}

const ofModules = new WeakMap<XmlModule, Feature>();
const ofRegistries = new WeakMap<Registry, readonly Feature[]>();

/** Gives a feature to a context that has not been used yet, and to any context that joins it. */
export function addFeature(module: XmlModule, feature: Feature): void {
  ofModules.set(module, feature);
}

/** Gives a new registry the features of its modules. */
export function joinFeatures(registry: Registry): void {
  const features = [...registry.modules].flatMap((module) => ofModules.get(module) ?? []);
  ofRegistries.set(registry, [...new Set(features)]);
}

/** The features of a call, and then those of its context. */
export function featuresOf(registry: Registry, options: object): readonly Feature[] {
  const own = ofRegistries.get(registry) ?? [];
  const given = (options as FeatureOptions)[FEATURES];
  return given ? [...given, ...own] : own;
}
