import { positionOf } from '../../api/positions.js';
import { quote, XmlModelError } from '../../xml/errors.js';
import { isNCName, showName, XS_NS, type QName } from '../../xml/names.js';
import { splitOnSpace, trim } from '../../xml/strings.js';
import { proseOf } from '../classes/documentation.js';
import { builtinType } from '../grammar/builtins.js';
import { schemaError, WSDL_NS } from '../load/document.js';
import { actionsOf, type ActionsModel } from './actions.js';
import type { FormModel, PartModel, Sent } from './messages.js';
import type {
  Binding,
  Definitions,
  Extension,
  Message,
  Named,
  Operation,
  Part,
  PortType,
  Transfer,
} from './syntax.js';
import { isEncoding, usualName } from './type-names.js';
import { meantType } from './unprefixed.js';

export interface OperationModel {
  readonly name: string;
  readonly doc: string | undefined;
  readonly action: string | undefined;
  readonly addressing: ActionsModel;
  readonly input: Sent | undefined;
  readonly output: Sent | undefined;
  /** Whether it is answered with a message that has no parts. In the rpc style, that still has an element. */
  readonly emptyOutput: Sent | boolean;
  readonly faults: readonly Sent[];
  readonly headers: readonly Sent[];
  /** A fault at its place in the WSDL. */
  readonly blame: (reason: string) => XmlModelError;
}

/** What can be used of one binding. */
export interface Bound {
  readonly doc: string | undefined;
  readonly operations: readonly OperationModel[];
  /** Why each other operation cannot be. */
  readonly refusals: readonly XmlModelError[];
  /** What its user should know. */
  readonly remarks: readonly XmlModelError[];
}

function docOf({ documentation }: Named): string | undefined {
  return proseOf(documentation.map(({ content }) => content));
}

/** An action is a URI, and is sent in ASCII between quotes, which some WSDLs add themselves. */
function actionOf({ soap }: Operation): string | undefined {
  const written = soap?.value.soapAction;
  return (
    written &&
    trim(written)
      .replace(/^"(.*)"$/s, '$1')
      .replace(/[^ !#-[\]-~]+/gu, encodeURI)
  );
}

/** A transfer of a binding, and the parts of its `mime:multipartRelated`, which hold the same elements. */
function holdersOf(bound: Transfer | undefined): Transfer[] {
  return bound ? [bound, ...(bound.multipart?.parts ?? [])] : [];
}

function bodyOf(bound: Transfer | undefined): Extension | undefined {
  return holdersOf(bound).find(({ body }) => body)?.body!.value;
}

/** Resolves the names in one binding, which may be those of the WSDLs that its own imports. */
export class Resolver {
  private readonly remarks: XmlModelError[] = [];

  constructor(
    private readonly all: readonly Definitions[],
    private readonly location: string,
    private readonly binding: Binding,
  ) {}

  resolve(): Bound {
    const { binding, remarks } = this;
    const operations: OperationModel[] = [];
    const refusals: XmlModelError[] = [];
    const attempt = <T>(work: () => T): T | undefined => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof XmlModelError)) throw error;
        return void refusals.push(error);
      }
    };
    const portType = attempt(() => this.find<PortType>('portType', binding.type, binding));
    if (portType)
      for (const bound of binding.operations)
        attempt(() => operations.push(this.operation(this.declarationOf(bound, portType), bound)));
    return { doc: portType && docOf(portType), operations, refusals, remarks };
  }

  /** WSDL 1.1, section 2.5: the names of its input and output tell an operation from its overloads. */
  private declarationOf(bound: Operation, portType: PortType): Operation {
    const isNamesake = ({ name }: Operation): boolean => name === bound.name;
    const namesakes = portType.operations.filter(isNamesake);
    const agrees = (each: Operation): boolean =>
      (['input', 'output'] as const).every(
        (way) => bound[way]?.name === undefined || bound[way].name === each[way]?.name,
      );
    const agreeing = namesakes.filter(agrees);
    const place = this.binding.operations.filter(isNamesake).indexOf(bound);
    return (
      (agreeing.length === 1 ? agreeing[0] : (namesakes[place] ?? namesakes[0])) ??
      this.fail(bound, `The port type has no operation ${bound.name}`)
    );
  }

  private operation(operation: Operation, bound: Operation): OperationModel {
    const { binding } = this;
    const { input, output } = operation;
    const name = trim(operation.name ?? 'operation');
    const style = bound.soap?.value.style ?? binding.soap?.value.style ?? 'document';
    if (style !== 'rpc' && style !== 'document')
      this.fail(
        bound,
        `The operation ${name} has the style ${style}, which is neither rpc nor document`,
      );
    if (output && (!input || isBefore(output, input)))
      this.remark(
        operation,
        `The operation ${name} is started by the service, which HTTP has no way to do. It is generated as an ordinary call`,
      );
    const headers = [bound.input, bound.output].flatMap((each) => this.headers(each));
    const [request, response] = (['input', 'output'] as const).map((way) =>
      this.body(operation, bound, way, style),
    );
    const isEmpty = output !== undefined && (!response || response.form?.parts.length === 0);
    const action = actionOf(bound);
    return {
      name,
      doc: docOf(operation),
      action,
      addressing: actionsOf(binding.type, operation, action),
      input: request,
      output: isEmpty ? undefined : response,
      emptyOutput: isEmpty && (response ?? true),
      faults: this.faults(operation, bound),
      headers,
      blame: (reason) => schemaError(this.location, reason, positionOf(bound)),
    };
  }

  private body(
    operation: Operation,
    bound: Operation,
    way: 'input' | 'output',
    style: 'rpc' | 'document',
  ): Sent | undefined {
    const transfer = operation[way];
    if (!transfer?.message) return undefined;
    const body = bodyOf(bound[way]);
    const encoded = this.isEncoded(body);
    const parts = this.partsInBody(transfer, bound[way]);
    // WSDL 1.1, section 3.5. With an encodingStyle, toolkits agree on what it means all the same.
    const odd = encoded && !body!.encodingStyle && parts.find(({ element }) => element);
    if (odd)
      this.fail(
        bound,
        `The operation ${bound.name} is ${style}/encoded, and only document/literal and rpc/literal parts name an element. Give the part ${odd.name} a type, or the body an encodingStyle`,
      );
    const [first, second] = parts;
    if (style === 'document') {
      if (!first) return undefined;
      const only = second || encoded ? undefined : this.part(first);
      if (only && !only.type) return { ...only.name };
      const form = { kind: 'parts', name: transfer.message, encoded } as const;
      return this.sent({ ...form, parts: parts.map((part) => this.part(part)) }, transfer);
    }
    const local = trim(operation.name ?? '') + (way === 'output' ? 'Response' : '');
    const name = { namespace: body?.namespace ?? this.binding.type.namespace, local };
    const order = operation.parameterOrder;
    const passed = order ?? this.partsOf(operation.input).map((part) => part.name);
    const [returned, other] =
      way === 'output' ? parts.filter((part) => !passed.includes(part.name)) : [];
    const result =
      parts.length === 1 && way === 'output' ? first : order && other ? undefined : returned;
    // SOAP 1.1, section 7.1, has the order of the signature, and WS-I (R2301) that of the message.
    const rank = (part: Part): number =>
      part === result ? -1 : (order?.indexOf(part.name!) ?? 0) >>> 0;
    const ordered = encoded ? [...parts].sort((a, b) => rank(a) - rank(b)) : parts;
    const form: FormModel = {
      kind: way === 'input' ? 'request' : 'response',
      name,
      encoded,
      parts: ordered.map((part) => this.part(part)),
      result: result && this.part(result).name,
    };
    return this.sent(form, operation);
  }

  /** Those that the binding names, or else all that it puts nowhere else. */
  private partsInBody(transfer: Transfer, bound: Transfer | undefined): Part[] {
    const all = this.partsOf(transfer);
    const inHeader = holdersOf(bound).flatMap(({ headers }) =>
      headers.flatMap(
        ({ value }) =>
          this.search<Message>('message', value.message)?.parts.filter(
            ({ name }) => name === value.part,
          ) ?? [],
      ),
    );
    const attached = new Set(
      holdersOf(bound).flatMap(({ contents }) => contents.map(({ part }) => part)),
    );
    for (const part of all.filter(({ name }) => attached.has(name)))
      this.remark(
        bound!,
        `The part ${part.name} is a MIME attachment, and so is no field. One that is received is in call.parts or onParts, and none can be sent`,
      );
    let named = bodyOf(bound)?.parts;
    const stranger = named?.find((each) => !all.some(({ name }) => name === each));
    if (stranger !== undefined && all.length > 0) {
      // Taken at its word, such a list would leave the body empty.
      if (!all.some(({ name }) => named!.includes(name ?? ''))) named = undefined;
      const outcome = named ? 'That name is ignored' : 'The list of parts is ignored';
      this.remark(
        bound!,
        `The body names the part ${stranger}, which its message lacks. ${outcome}`,
      );
    }
    return all.filter((part) =>
      named
        ? named.includes(part.name ?? '')
        : !inHeader.includes(part) && !attached.has(part.name),
    );
  }

  private headers(bound: Transfer | undefined): Sent[] {
    return holdersOf(bound)
      .flatMap(({ headers }) => headers)
      .flatMap(({ value }) => {
        const message = this.search<Message>('message', value.message);
        const part = message?.parts.find(({ name }) => name === value.part);
        if (part)
          return [this.block('header', part, value, value.namespace ?? value.message!.namespace)];
        this.remark(value, `The header ${value.part} is in no message, and is left out`);
        return [];
      });
  }

  /** The first part of each fault, and then any others. */
  private faults(operation: Operation, bound: Operation): Sent[] {
    const details = operation.faults.map((fault) => {
      if (fault.message && !this.search('message', fault.message)) {
        this.remark(
          fault,
          `The message ${showName(fault.message)} is not defined. That detail gets no class, and is a tree`,
        );
        return [];
      }
      const own = bound.faults.find(({ name }) => name === fault.name)?.fault?.value;
      const how = own ?? bodyOf(bound.output) ?? bodyOf(bound.input);
      return this.partsOf(fault).map((part) =>
        this.block('fault', part, how, how?.namespace ?? ''),
      );
    });
    return [
      ...details.flatMap((each) => each.slice(0, 1)),
      ...details.flatMap((each) => each.slice(1)),
    ];
  }

  private block(
    kind: 'header' | 'fault',
    given: Part,
    how: Extension | undefined,
    namespace: string,
  ): Sent {
    const encoded = this.isEncoded(how);
    const part = this.part(given);
    if (!part.type && !encoded) return { ...part.name };
    const name = part.type ? { namespace, local: part.name.local } : part.name;
    return this.sent({ kind, name, encoded, parts: [{ ...part, name }] }, given);
  }

  private sent(form: FormModel, from: Named): Sent {
    const { namespace, local } = form.name;
    if (!isNCName(local)) this.fail(from, `${local} cannot be the name of an element`);
    // Those of SOAP encoding are told apart by their local names alone.
    const names = form.parts.map(({ name }) => (form.encoded ? name.local : showName(name)));
    const twice = names.find(
      (name, i) => names.indexOf(name) < i && (form.encoded || form.parts[i]!.type),
    );
    if (twice) this.fail(from, `Two parts of ${local} are called ${twice}`);
    return { namespace, local, form };
  }

  private part(part: Part): PartModel {
    const { element } = part;
    const isType = element?.namespace === XS_NS && builtinType(element.local, '1.1');
    if (element && !isType) return { name: this.meant(element, part), type: undefined };
    const local = trim(part.name ?? '');
    if (!isNCName(local)) this.fail(part, `The part ${part.name} cannot be the name of an element`);
    const type =
      element ??
      part.type ??
      this.fail(part, `The part ${local} has neither a type nor an element`);
    if (!isNCName(type.local))
      this.fail(part, `The type ${quote(type.local)} of the part ${local} is no qualified name`);
    return { name: { namespace: '', local }, type: usualName(this.meant(type, part)) };
  }

  private meant(name: QName, part: Part): QName {
    if (name.namespace !== WSDL_NS) return name;
    const owner = this.all.find(({ message }) => message.some(({ parts }) => parts.includes(part)));
    const namespace = owner?.targetNamespace ?? '';
    return name === part.element ? { ...name, namespace } : meantType(name, namespace);
  }

  private isEncoded(how: Extension | undefined): boolean {
    if (how?.use !== 'encoded') return false;
    const styles = splitOnSpace(how.encodingStyle ?? '');
    // Toolkits add or drop the last slash, and drafts of SOAP 1.2 had other dates.
    if (
      styles.length === 0 ||
      styles.some((each) => isEncoding(each) || /soap[/-]encoding\/?$/.test(each))
    )
      return true;
    return this.fail(how, `The encoding ${styles[0]} is not that of SOAP`);
  }

  private partsOf(transfer: Transfer | undefined): Part[] {
    return transfer?.message ? this.find<Message>('message', transfer.message, transfer).parts : [];
  }

  /** A name with a wrong prefix, or with none, is common, and clear if only one definition has it. */
  private search<T extends Named>(
    kind: 'message' | 'portType',
    name: QName | undefined,
  ): T | undefined {
    const among = (all: readonly Definitions[]): Named[] =>
      all.flatMap((each): Named[] => each[kind].filter((one) => one.name === name?.local));
    const [exact] = among(
      this.all.filter(({ targetNamespace = '' }) => targetNamespace === name?.namespace),
    );
    const loose = exact ? [exact] : among(this.all);
    return loose.length === 1 ? (loose[0] as T) : undefined;
  }

  private find<T extends Named>(kind: 'message' | 'portType', name: QName, from: object): T {
    return (
      this.search<T>(kind, name) ?? this.fail(from, `The ${kind} ${showName(name)} is not defined`)
    );
  }

  private remark(node: object, reason: string): void {
    this.remarks.push(schemaError(this.location, reason, positionOf(node)));
  }

  private fail(node: object, reason: string): never {
    throw schemaError(this.location, reason, positionOf(node));
  }
}

function isBefore(a: object, b: object): boolean {
  const [first, second] = [positionOf(a), positionOf(b)];
  return (first!.line! - second!.line! || first!.column! - second!.column!) < 0;
}
