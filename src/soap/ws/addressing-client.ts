import { argumentError, describe, printable, quote } from '../../xml/errors.js';
import { SoapFault } from '../envelope.js';
import type { SoapExchange, SoapPlugin } from '../plugin.js';
import {
  anonymousIn,
  hasAnswer,
  inputActionOf,
  newMessageId,
  repliedTo,
  SINGLE,
  WSA_10,
  WSA_2004,
} from './addressing.js';
import { badAnswer, blocksOf, elementsIn, isNamed } from './blocks.js';

/** The options of `wsAddressingClient`. */
export interface WsAddressingClientOptions {
  /** Default `'1.0'`. */
  version?: '1.0' | '2004/08';
  /** The value of `To`. Default: the client's URL. */
  to?: string;
  /** Whether `Action` and `To` are marked so. Default `false`. */
  mustUnderstand?: boolean;
}

/** A plugin that sends the WS-Addressing headers, and checks that each answer is to its request. */
export function wsAddressingClient(options: WsAddressingClientOptions = {}): SoapPlugin {
  const { version = '1.0', to, mustUnderstand } = options;
  if (version !== '1.0' && version !== '2004/08')
    throw argumentError(`version must be "1.0" or "2004/08", not ${describe(version)}`);
  const namespace = version === '1.0' ? WSA_10 : WSA_2004;
  const wsa = elementsIn(namespace, 'wsa');
  const ids = new WeakMap<SoapExchange, string>();
  return {
    side: 'client',
    understands: (name) => isNamed(name, namespace, ...SINGLE, 'RelatesTo', 'FaultDetail'),
    onSend({ headers }, exchange) {
      const operation = exchange.operation!;
      const chosen = exchange.action !== (operation.action ?? '') && exchange.action;
      const action = chosen || inputActionOf(operation);
      if (!action)
        throw argumentError(
          'WS-Addressing needs an action, and the operation has none. Pass the option action',
        );
      // The SOAPAction must be the same or empty, and a header has no room for an IRI.
      exchange.action = /^[ -~]*$/.test(action) ? action : '';
      const id = newMessageId();
      ids.set(exchange, id);
      headers.push(
        { value: wsa('Action', action), mustUnderstand },
        { value: wsa('MessageID', id) },
        { value: wsa('To', to ?? exchange.url), mustUnderstand },
      );
      if (hasAnswer(operation) || namespace === WSA_2004)
        headers.push({ value: wsa('ReplyTo', [wsa('Address', anonymousIn(namespace))]) });
    },
    onReceive(envelope, exchange) {
      // A fault gets through whatever its headers, and its sender may not have come to our id.
      if (envelope.body instanceof SoapFault) return;
      const id = ids.get(exchange)!;
      const other = repliedTo(blocksOf(envelope), namespace).find((each) => each !== id);
      if (other !== undefined)
        throw badAnswer(
          `The answer relates to ${printable(quote(other))}, and the request was ${id}`,
        );
    },
  };
}
