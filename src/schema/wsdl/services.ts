import { unmarshal } from '../../api/functions.js';
import { positionOf } from '../../api/positions.js';
import { XmlModelError } from '../../xml/errors.js';
import { showName, type QName } from '../../xml/names.js';
import type { Warnings } from '../../xml/warnings.js';
import { proseOf } from '../classes/documentation.js';
import { located, schemaError } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import { actionsOf, type ActionsModel } from './actions.js';
import {
  Definitions,
  type Binding,
  type Message,
  type Named,
  type PortType,
  type Transfer,
} from './syntax.js';

export interface OperationModel {
  readonly name: string;
  readonly doc: string | undefined;
  readonly action: string | undefined;
  readonly addressing: ActionsModel;
  readonly input: QName | undefined;
  readonly output: QName | undefined;
  readonly faults: readonly QName[];
}

/** A port type with the first SOAP binding of it that can be served. */
export interface ServiceModel {
  readonly name: string;
  readonly doc: string | undefined;
  readonly binding: QName;
  readonly version: '1.1' | '1.2';
  readonly address: string | undefined;
  readonly operations: readonly OperationModel[];
  readonly headers: readonly QName[];
}

function docOf({ documentation }: Named): string | undefined {
  return proseOf(documentation.map(({ content }) => content));
}

/** Resolves the names in one WSDL, which may be those of the WSDLs it imports. */
class Resolver {
  constructor(
    private readonly all: readonly Definitions[],
    private readonly location: string,
  ) {}

  service(binding: Binding, namespace: string): ServiceModel {
    const portType = this.find<PortType>('portType', binding.type, binding);
    const headers: QName[] = [];
    const operations = binding.operations.map((bound): OperationModel => {
      const operation =
        portType.operations.find(({ name }) => name === bound.name) ??
        this.fail(bound, `The port type has no operation ${bound.name}`);
      const style = bound.soap?.value.style ?? binding.soap!.value.style ?? 'document';
      const use = [bound.input, bound.output].some((each) => each?.body?.value.use === 'encoded')
        ? 'encoded'
        : 'literal';
      if (style !== 'document' || use !== 'literal') {
        this.fail(
          bound,
          `The operation ${bound.name} is ${style}/${use}, and only document/literal is supported. Ask the service's owner for a document/literal binding`,
        );
      }
      return {
        name: operation.name ?? 'operation',
        doc: docOf(operation),
        action: bound.soap?.value.soapAction,
        addressing: actionsOf(binding.type, operation, bound.soap?.value.soapAction),
        input: this.body(operation.input, bound.input, headers),
        output: this.body(operation.output, bound.output, headers),
        faults: operation.faults.flatMap((fault) => this.body(fault, undefined, headers) ?? []),
      };
    });
    const port = this.all
      .flatMap(({ ports }) => ports)
      .find((each) => each.binding.local === binding.name && each.binding.namespace === namespace);
    return {
      name: binding.type.local,
      doc: docOf(portType),
      binding: { namespace, local: binding.name ?? '' },
      version: binding.soap!.name,
      address: port?.address?.value.location,
      operations,
      headers,
    };
  }

  /** The element in a message's body. Those that the binding puts in the header are added to `headers`. */
  private body(
    transfer: Transfer | undefined,
    bound: Transfer | undefined,
    headers: QName[],
  ): QName | undefined {
    const elementOf = (part: Message['parts'][number]): QName =>
      part.element ??
      this.fail(
        part,
        `The part ${part.name} has a type, as in rpc style. In document/literal it names an element`,
      );
    const inHeader = (bound?.headers ?? []).flatMap(({ value }) =>
      value.message
        ? this.find<Message>('message', value.message, value).parts.filter(
            ({ name }) => name === value.part,
          )
        : [],
    );
    headers.push(...inHeader.map(elementOf));
    if (!transfer?.message) return undefined;
    const named = bound?.body?.value.parts;
    const [part, second] = this.find<Message>('message', transfer.message, transfer).parts.filter(
      (each) => (named ? named.includes(each.name ?? '') : !inHeader.includes(each)),
    );
    if (second)
      this.fail(
        second,
        `The message ${transfer.message.local} has several parts in its body, and document/literal allows one`,
      );
    return part && elementOf(part);
  }

  private find<T extends Named>(kind: 'message' | 'portType', name: QName, from: object): T {
    const candidates = this.all
      .filter(({ targetNamespace = '' }) => targetNamespace === name.namespace)
      .flatMap((each): Named[] => each[kind]);
    return (candidates.find((each) => each.name === name.local) ??
      this.fail(from, `The ${kind} ${showName(name)} is not defined`)) as T;
  }

  private fail(node: object, reason: string): never {
    throw schemaError(this.location, reason, positionOf(node));
  }
}

/** The SOAP services of some WSDLs. A binding that cannot be served is an error, unless another of its port type can. */
export function servicesOf(wsdls: Gathered['wsdls'], warnings: Warnings): ServiceModel[] {
  const options = { positions: true, onWarning: () => undefined };
  const all = wsdls.map(({ location, content }) =>
    located(location, () => unmarshal(Definitions, content, options)),
  );
  const services = new Map<string, ServiceModel>();
  const refused = new Map<string, XmlModelError>();
  for (const [i, { binding: bindings, targetNamespace = '' }] of all.entries()) {
    for (const binding of bindings.filter(({ soap }) => soap)) {
      const key = showName(binding.type);
      try {
        if (!services.has(key))
          services.set(
            key,
            new Resolver(all, wsdls[i]!.location).service(binding, targetNamespace),
          );
      } catch (error) {
        if (!(error instanceof XmlModelError)) throw error;
        refused.set(key, error);
      }
    }
  }
  for (const [key, error] of refused) {
    if (!services.has(key)) throw error;
    warnings.warn('INVALID_SCHEMA', `${error.message}. Another binding of ${key} is used`, {});
  }
  return [...services.values()];
}

/** The elements that services send. */
export function elementsOf(services: readonly ServiceModel[]): QName[] {
  return services.flatMap(({ operations, headers }) => [
    ...headers,
    ...operations.flatMap(({ input, output, faults }) =>
      [input ?? [], output ?? [], faults].flat(),
    ),
  ]);
}
