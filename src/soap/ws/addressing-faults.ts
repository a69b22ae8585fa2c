// The faults of WS-Addressing: section 6 of the 1.0 SOAP Binding, and section 4 of 2004/08.
import { printable, quote } from '../../xml/errors.js';
import type { XmlTree } from '../../xml/tree.js';
import { SoapFault, type SoapVersion } from '../envelope.js';
import { WSA_10 } from './addressing.js';
import { elementsIn } from './blocks.js';

/** For each of these faults, the headers that go with it. */
const headersOfFaults = /* @__PURE__ */ new WeakMap<SoapFault, XmlTree[]>();

/** `undefined` if the fault is not one of WS-Addressing. */
export function headersOf(fault: SoapFault): XmlTree[] | undefined {
  return headersOfFaults.get(fault);
}

export class AddressingFaults {
  private readonly wsa: ReturnType<typeof elementsIn>;

  constructor(
    private readonly namespace: string,
    private readonly version: SoapVersion,
  ) {
    this.wsa = elementsIn(namespace, 'wsa');
  }

  missing(header: string): SoapFault {
    return this.fault(
      `The WS-Addressing header ${header} is required`,
      ['MessageAddressingHeaderRequired'],
      'MessageInformationHeaderRequired',
      this.problemHeader(header),
    );
  }

  invalid(header: string, why: string, code: string): SoapFault {
    return this.fault(
      `The WS-Addressing header ${header} ${why}`,
      ['InvalidAddressingHeader', code],
      'InvalidMessageInformationHeader',
      this.problemHeader(header),
    );
  }

  unsupported(action: string): SoapFault {
    return this.fault(
      `No operation takes this body with the action ${printable(quote(action))}`,
      ['ActionNotSupported'],
      'ActionNotSupported',
      this.wsa('ProblemAction', [this.wsa('Action', action)]),
    );
  }

  private problemHeader(header: string): XmlTree {
    return { ...this.wsa('ProblemHeaderQName', `wsa:${header}`), namespaces: { wsa: WSA_10 } };
  }

  private fault(reason: string, codes: string[], codeOf2004: string, detail: XmlTree): SoapFault {
    const { namespace, version } = this;
    const current = namespace === WSA_10;
    const subcodes = (current ? codes : [codeOf2004]).map((local) => ({ namespace, local }));
    // SOAP 1.1 keeps its detail for faults of the body.
    const fault = new SoapFault('Sender', reason, {
      subcodes,
      faultcode: subcodes.at(-1),
      details: current && version === '1.2' ? [detail] : [],
    });
    headersOfFaults.set(
      fault,
      current && version === '1.1' ? [this.wsa('FaultDetail', [detail])] : [],
    );
    return fault;
  }
}
