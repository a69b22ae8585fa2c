import { COPY_COST } from '../../xml/cursor.js';
import { isTree, type XmlTree } from '../../xml/tree.js';
import { DIALECTS, SoapFault } from '../envelope.js';
import type { SoapExchange, SoapPlugin } from '../plugin.js';
import { AddressingFaults, headersOf } from './addressing-faults.js';
import {
  anonymousIn,
  hasAnswer,
  inputActionOf,
  newMessageId,
  SINGLE,
  WSA_10,
  WSA_2004,
} from './addressing.js';
import { blocksOf, elementsIn, named, valueOf } from './blocks.js';

const MAX_PARAMETERS = 100;
const MAX_COPIED = 1 << 18;

/** The options of `wsAddressingServer`. */
export interface WsAddressingServerOptions {
  /** Refuses a request that has no WS-Addressing headers. Default `false`. */
  required?: boolean;
}

/** The WS-Addressing headers of a request. */
class Addressed {
  readonly namespace: string | undefined;
  private readonly blocks: XmlTree[];

  constructor({ received }: SoapExchange) {
    this.blocks = blocksOf(received).filter(isAddressing);
    this.namespace = this.blocks[0]?.namespace;
  }

  get mixed(): XmlTree | undefined {
    return this.blocks.find(({ namespace }) => namespace !== this.namespace);
  }

  all(local: string): XmlTree[] {
    return named(this.blocks, this.namespace!, local);
  }

  value(local: string): string | undefined {
    return valueOf(this.all(local)[0]);
  }

  /** The `Address` of an endpoint reference. */
  addressOf({ children }: XmlTree): string | undefined {
    return valueOf(named(children, this.namespace!, 'Address')[0]);
  }
}

function isAddressing({ namespace, local }: { namespace: string; local: string }): boolean {
  const known = SINGLE.includes(local) || local === 'RelatesTo';
  return known && (namespace === WSA_10 || namespace === WSA_2004);
}

function check(request: Addressed, exchange: SoapExchange, faults: AddressingFaults): void {
  const namespace = request.namespace!;
  const twice = SINGLE.find((local) => request.all(local).length > 1) ?? request.mixed?.local;
  if (twice)
    throw faults.invalid(twice, 'is repeated, or in another version', 'InvalidCardinality');
  const action = request.value('Action');
  if (action === undefined) throw faults.missing('Action');
  const soapAction = exchange.action;
  exchange.action = action;
  const { operation } = exchange;
  // Otherwise a gateway that lets only some actions pass could be slipped any body.
  if (!operation || (inputActionOf(operation) ?? action) !== action)
    throw faults.unsupported(action);
  // Some WSDLs give an operation two different actions, and their clients send both.
  if (!['', action, operation.action].includes(soapAction))
    throw faults.invalid('Action', 'differs from the SOAPAction', 'ActionMismatch');
  if (!hasAnswer(operation)) return;
  if (!request.value('MessageID')) throw faults.missing('MessageID');
  for (const reference of [...request.all('ReplyTo'), ...request.all('FaultTo')]) {
    const address = request.addressOf(reference);
    if (address === undefined)
      throw faults.invalid(reference.local, 'has no Address', 'MissingAddressInEPR');
    // A server that called any address that it was sent could be aimed at its own network.
    if (address !== anonymousIn(namespace) && address !== `${WSA_10}/none`)
      throw faults.invalid(reference.local, 'must be anonymous', 'OnlyAnonymousAddressSupported');
    if (isTooLarge(reference))
      throw faults.invalid(reference.local, 'has too many reference parameters', 'InvalidEPR');
  }
}

function actionFor(body: object | undefined, request: Addressed, exchange: SoapExchange): string {
  const { addressing, faults = [] } = exchange.operation ?? {};
  if (!(body instanceof SoapFault))
    return addressing?.output ?? `${request.value('Action')!.replace(/Request$/, '')}Response`;
  const { detail } = body as SoapFault;
  const exact = faults.findIndex((type) => detail?.constructor === type);
  const index = exact >= 0 ? exact : faults.findIndex((type) => detail instanceof type);
  const general = request.namespace === WSA_10 ? 'soap/fault' : 'fault';
  return addressing?.faults?.[index] ?? `${request.namespace}/${general}`;
}

function holdersIn({ children, namespace }: XmlTree): XmlTree[] {
  return ['ReferenceProperties', 'ReferenceParameters'].flatMap((local) =>
    named(children, namespace, local),
  );
}

/** Each parameter is echoed with all the declarations around it, so a small request could ask for a huge answer. */
function isTooLarge(reference: XmlTree): boolean {
  const sizeOf = ({ namespaces = {} }: XmlTree): number =>
    Object.entries(namespaces).reduce(
      (sum, [prefix, uri]) => sum + prefix.length + uri.length + COPY_COST,
      0,
    );
  const outer = sizeOf(reference);
  let [count, copied] = [0, 0];
  for (const holder of holdersIn(reference)) {
    const { length } = holder.children.filter(isTree);
    count += length;
    copied += length * (outer + sizeOf(holder));
  }
  return count > MAX_PARAMETERS || copied > MAX_COPIED;
}

/** The blocks that the sender has asked to get back as headers. */
function parametersOf(reference: XmlTree | undefined): XmlTree[] {
  if (!reference || isTooLarge(reference)) return [];
  const { namespace } = reference;
  const mark = { namespace, prefix: 'wsa', local: 'IsReferenceParameter', value: 'true' };
  return holdersIn(reference)
    .flatMap((holder) =>
      holder.children.filter(isTree).map((block) => ({
        ...block,
        namespaces: { ...reference.namespaces, ...holder.namespaces, ...block.namespaces },
        attributes: [
          ...block.attributes.filter((each) => each.namespace !== namespace),
          ...(namespace === WSA_10 ? [mark] : []),
        ],
      })),
    )
    .filter(mayBeEchoed);
}

/** A sender must not be able to put words in our mouth, which a later plugin might sign. */
function mayBeEchoed({ namespace }: XmlTree): boolean {
  const ours = [WSA_10, WSA_2004, DIALECTS['1.1'].namespace, DIALECTS['1.2'].namespace];
  return !ours.includes(namespace) && !namespace.startsWith('http://docs.oasis-open.org/wss/');
}

/** A plugin that checks the WS-Addressing headers of a request, and answers in their version. */
export function wsAddressingServer({ required }: WsAddressingServerOptions = {}): SoapPlugin {
  return {
    side: 'server',
    understands: isAddressing,
    onReceive({ version }, exchange) {
      const request = new Addressed(exchange);
      const faults = new AddressingFaults(request.namespace ?? WSA_10, version);
      if (request.namespace) check(request, exchange, faults);
      else if (required) throw faults.missing('Action');
    },
    onSend({ headers, body }, exchange) {
      const request = new Addressed(exchange);
      const fault = body instanceof SoapFault ? body : undefined;
      const own = fault && headersOf(fault);
      const namespace = request.namespace ?? (own && WSA_10);
      if (!namespace) return;
      const wsa = elementsIn(namespace, 'wsa');
      const id = request.value('MessageID');
      const [reference] = [...(fault ? request.all('FaultTo') : []), ...request.all('ReplyTo')];
      const blocks = [
        wsa('Action', own ? `${namespace}/fault` : actionFor(body, request, exchange)),
        wsa('MessageID', newMessageId()),
        ...(id ? [wsa('RelatesTo', id)] : []),
        wsa('To', anonymousIn(namespace)),
        ...(own ?? []),
        ...parametersOf(reference),
      ];
      for (const value of blocks) headers.push({ value });
    },
  };
}
