// Chooses one binding for each port type.
import { unmarshal } from '../../api/functions.js';
import { positionOf } from '../../api/positions.js';
import type { XmlModelError } from '../../xml/errors.js';
import { expandedName, sameName, type QName } from '../../xml/names.js';
import type { Warnings } from '../../xml/warnings.js';
import { located, schemaError } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import type { Sent } from './messages.js';
import { Resolver, type Bound, type OperationModel } from './resolver.js';
import { Binding, Definitions, type Port } from './syntax.js';

/** A port type with the binding of it that is used. */
export interface ServiceModel {
  readonly name: string;
  readonly doc: string | undefined;
  readonly binding: QName;
  readonly version: '1.1' | '1.2';
  readonly address: string | undefined;
  readonly operations: readonly OperationModel[];
  /** Whether no binding was given, so that the usual one is taken. */
  readonly assumed?: boolean;
}

interface Candidate extends Bound {
  readonly binding: Binding;
  readonly name: QName;
  readonly address: string | undefined;
  /** Why it cannot be called with `fetch`, if it cannot. */
  readonly foreign: string | undefined;
  readonly blame: (reason: string) => XmlModelError;
}

/** All that an operation sends. */
export function sentBy({ headers, input, output, emptyOutput, faults }: OperationModel): Sent[] {
  return [...headers, input, output, emptyOutput, ...faults].filter(
    (each) => typeof each === 'object',
  );
}

/** The elements that services send. */
export function elementsOf(services: readonly ServiceModel[]): Sent[] {
  return services.flatMap(({ operations }) => [
    ...operations.flatMap(({ headers }) => headers),
    ...operations.flatMap((operation) => sentBy(operation).slice(operation.headers.length)),
  ]);
}

export function warnOf(warnings: Warnings, { message }: XmlModelError, more?: string): void {
  warnings.warn('INVALID_SCHEMA', more ? `${message}. ${more}` : message, {});
}

function addressOf(name: QName, ports: readonly Port[]): string | undefined {
  const own = ports.filter(({ binding }) => sameName(binding, name));
  const addresses = (
    own.length > 0
      ? own
      : ports.filter(({ binding }) => binding.namespace === '' && binding.local === name.local)
  ).flatMap(({ address }) => address?.value.location ?? []);
  return addresses.find((each) => /^https?:/i.test(each)) ?? addresses[0];
}

function foreignIn({ soap }: Binding, address: string | undefined): string | undefined {
  const transport = soap?.value.transport;
  if (transport && !/https?\/?$/i.test(transport.trim())) return `the transport ${transport}`;
  const [, scheme] = /^(jms|net\.\w+|mailto|soap\.\w+):/i.exec(address ?? '') ?? [];
  return scheme && `a ${scheme}: address`;
}

/** The less, the better: HTTP, then whole, then literal, then one element for each message. */
function costsOf({ foreign, refusals, operations }: Candidate): number[] {
  const forms = operations.flatMap(sentBy).flatMap(({ form }) => form ?? []);
  const encoded = forms.some((form) => form.encoded);
  return [
    Number(foreign !== undefined),
    refusals.length,
    Number(encoded),
    Number(forms.length > 0),
  ];
}

function best(candidates: readonly Candidate[]): Candidate | undefined {
  const usable = candidates.filter(
    ({ operations, refusals }) => operations.length > 0 || refusals.length === 0,
  );
  const compare = (a: number[], b: number[]): number =>
    a.map((cost, i) => cost - b[i]!).find(Boolean) ?? 0;
  return usable.sort((a, b) => compare(costsOf(a), costsOf(b)))[0];
}

function serviceOf({ binding, name, doc, address, operations }: Candidate): ServiceModel {
  const version = binding.soap?.name ?? '1.1';
  return { name: binding.type.local, doc, binding: name, version, address, operations };
}

/** The SOAP services of some WSDLs. What cannot be used is left out with a warning, unless that leaves nothing. */
export function servicesOf(wsdls: Gathered['wsdls'], warnings: Warnings): ServiceModel[] {
  const options = { positions: true, onWarning: () => undefined };
  const all = wsdls.map(({ location, content }) =>
    located(location, () => unmarshal(Definitions, content, options)),
  );
  const ports = all.flatMap((each) => each.ports);
  const candidateOf = (binding: Binding, i: number, place: object = binding): Candidate => {
    const { location } = wsdls[i]!;
    const name = { namespace: all[i]!.targetNamespace ?? '', local: binding.name ?? '' };
    const address = addressOf(name, ports);
    return {
      ...new Resolver(all, location, binding).resolve(),
      binding,
      name,
      address,
      foreign: foreignIn(binding, address),
      blame: (reason) => schemaError(location, reason, positionOf(place)),
    };
  };
  const byPortType = new Map<string, Candidate[]>();
  const skipped: [XmlModelError, string?][] = [];
  for (const [i, { binding: bindings }] of all.entries()) {
    for (const binding of bindings) {
      if (!binding.soap) {
        const reason = `The binding ${binding.name} is not for SOAP, and is skipped`;
        skipped.push([schemaError(wsdls[i]!.location, reason, positionOf(binding))]);
        continue;
      }
      const key = expandedName(binding.type);
      byPortType.set(key, [...(byPortType.get(key) ?? []), candidateOf(binding, i)]);
    }
  }
  const services: ServiceModel[] = [];
  for (const candidates of byPortType.values()) {
    const chosen = best(candidates);
    for (const { binding, refusals, foreign, blame } of candidates) {
      if (binding === chosen?.binding) continue;
      const instead = chosen ? `, and ${chosen.binding.name} is used` : '';
      const why = refusals[0] ?? (foreign && blame(`Only HTTP is supported, not ${foreign}`));
      if (why) skipped.push([why, `The binding ${binding.name} is skipped${instead}`]);
    }
    if (!chosen) continue;
    const { binding, refusals, remarks, foreign, blame } = chosen;
    for (const refusal of refusals) skipped.push([refusal, 'The operation is skipped']);
    for (const remark of remarks) skipped.push([remark]);
    if (foreign) {
      const fix = 'Give its client a fetch option that speaks it, or an HTTP URL';
      skipped.push([
        blame(`The binding ${binding.name} has ${foreign}, and only HTTP is built in`),
        fix,
      ]);
    }
    services.push(serviceOf(chosen));
  }
  const [[refused] = []] = byPortType.values();
  if (refused && services.length === 0) throw refused.refusals[0]!;

  // A WSDL that is only an interface leaves the binding to those who implement it.
  const isAbstract = all.every(({ binding }) => binding.length === 0);
  for (const [i, { portType: portTypes, targetNamespace = '' }] of all.entries()) {
    for (const portType of portTypes) {
      const type = { namespace: targetNamespace, local: portType.name ?? '' };
      if (all.some(({ binding }) => binding.some((each) => each.type.local === type.local)))
        continue;
      const candidate = candidateOf(Object.assign(new Binding(), portType, { type }), i, portType);
      const { operations, refusals, blame } = candidate;
      const plain = refusals.length === 0 && operations.flatMap(sentBy).every(({ form }) => !form);
      const assumed = isAbstract && plain && operations.length > 0;
      const outcome = assumed
        ? 'It is taken as document/literal over SOAP 1.1, with no actions'
        : 'It gets no client or handler';
      skipped.push([blame(`The port type ${type.local} has no binding`), outcome]);
      if (assumed) services.push({ ...serviceOf(candidate), assumed });
    }
  }
  for (const [error, more] of skipped) warnOf(warnings, error, more);
  return services;
}
