// The WS-Addressing actions of an operation, by section 4.4 of WS-Addressing 1.0 Metadata.
import type { QName } from '../../xml/names.js';
import type { Operation, Transfer } from './syntax.js';

export interface ActionsModel {
  readonly input: string | undefined;
  readonly output: string | undefined;
  /** One for each `fault` of the operation. */
  readonly faults: readonly string[];
}

function statedBy({ action, wsawAction, submissionAction }: Transfer): string | undefined {
  return (action ?? wsawAction ?? submissionAction)?.trim() || undefined;
}

export function actionsOf(
  { namespace, local }: QName,
  { name = '', input, output, faults }: Operation,
  soapAction: string | undefined,
): ActionsModel {
  const delimiter = /^urn:/i.test(namespace) ? ':' : '/';
  const stem = delimiter === '/' ? namespace.replace(/\/$/, '') : namespace;
  const byPattern = (...steps: string[]): string => [stem, local, ...steps].join(delimiter);
  return {
    input:
      input &&
      (statedBy(input) ??
        (soapAction || byPattern(input.name ?? (output ? `${name}Request` : name)))),
    output: output && (statedBy(output) ?? byPattern(output.name ?? `${name}Response`)),
    faults: faults.map((fault) => statedBy(fault) ?? byPattern(name, 'Fault', fault.name ?? '')),
  };
}
