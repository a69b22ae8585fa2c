// The ports that a handler's WSDL shows. Clients take the first that they find, so it shows only its own.
import { expandedName, type QName } from '../../xml/names.js';
import { isTree, type XmlNode, type XmlTree } from '../../xml/tree.js';
import { WSDL_NS } from '../load/document.js';
import { attributeOf, childrenOf, element, nameIn, withAttribute } from './trees.js';

const SOAP = [`${WSDL_NS}soap/`, `${WSDL_NS}soap12/`];

function isSoap(node: XmlNode): node is XmlTree {
  return isTree(node) && SOAP.includes(node.namespace);
}

/** What a binding says about the form of its messages, in either version of SOAP. */
function formOf(tree: XmlTree, style = 'document'): unknown[] {
  const stated = tree.children.filter(isSoap).map((each) => attributeOf(each, 'style'));
  const own = stated.find(Boolean) ?? style;
  return tree.children.filter(isTree).flatMap((child) => {
    if (child.namespace === WSDL_NS) return formOf(child, own);
    if (!isSoap(child) || child.local !== 'body') return [];
    return [own, ...['use', 'parts', 'namespace'].map((name) => attributeOf(child, name))];
  });
}

function isOverHttp(binding: XmlTree): boolean {
  return binding.children
    .filter(isSoap)
    .some((each) => /http\/?$/i.test(attributeOf(each, 'transport')?.trim() ?? 'http'));
}

/** The bindings in some WSDLs, by their expanded names, each with the root that holds it. */
function bindingsIn(roots: readonly XmlTree[]): Map<string, [XmlTree, XmlTree]> {
  return new Map(
    roots.flatMap((root) =>
      childrenOf(root, WSDL_NS, 'binding').map((binding): [string, [XmlTree, XmlTree]] => {
        const namespace = attributeOf(root, 'targetNamespace') ?? '';
        const local = attributeOf(binding, 'name') ?? '';
        return [expandedName({ namespace, local }), [root, binding]];
      }),
    ),
  );
}

/**
 * The WSDL that a client of a binding starts from, and the `service` elements to put in it. Their
 * ports are those of the binding, and of its twins for the other version of SOAP, all at `address`.
 */
export function portsFor(
  name: QName,
  roots: readonly XmlTree[],
  address: string,
): { root: XmlTree; services: XmlTree[] } {
  const bindings = bindingsIn(roots);
  const keyOf = (path: [XmlTree, XmlTree]): string =>
    JSON.stringify([nameIn(path, 'type'), isOverHttp(path[1]), formOf(path[1])]);
  const own = bindings.get(expandedName(name))!;
  const relocated = (port: XmlTree): XmlTree => ({
    ...port,
    // An endpoint reference in a port repeats its address.
    children: port.children.flatMap((node): XmlNode[] => {
      if (isSoap(node)) return [withAttribute(node, 'location', address)];
      return isTree(node) && node.local === 'EndpointReference' ? [] : [node];
    }),
  });
  for (const root of roots) {
    const services = childrenOf(root, WSDL_NS, 'service').flatMap((service) => {
      const ports = childrenOf(service, WSDL_NS, 'port');
      const ours = ports.filter((port) => {
        const binding = bindings.get(nameIn([root, service, port], 'binding'));
        return binding && keyOf(binding) === keyOf(own);
      });
      const children = service.children.flatMap((node): XmlNode[] => {
        if (ours.includes(node as XmlTree)) return [relocated(node as XmlTree)];
        return ports.includes(node as XmlTree) ? [] : [node];
      });
      return ours.length > 0 ? [{ ...service, children }] : [];
    });
    if (services.length > 0) return { root, services };
  }
  const [root, binding] = own;
  const soap = binding.children.find(isSoap)!.namespace;
  const port = referring('port', name, 'binding', [
    element(soap, 'address', { location: address }),
  ]);
  return {
    root,
    services: [element(WSDL_NS, 'service', { name: `${name.local}Service` }, [port])],
  };
}

/** An element that is named after the definition to which its attribute refers. */
function referring(local: string, to: QName, attribute: string, children: XmlTree[]): XmlTree {
  const values = { name: to.local, [attribute]: to.namespace ? `own:${to.local}` : to.local };
  const namespaces: Record<string, string> = to.namespace ? { own: to.namespace } : { '': '' };
  return { ...element(WSDL_NS, local, values, children), prefix: 'wsdl', namespaces };
}

/** Spells out the binding that is assumed for a port type with none. It has the port type's name. */
export function addBinding(name: QName, roots: readonly XmlTree[]): void {
  const soap = (local: string, values: Record<string, string>): XmlTree => ({
    ...element(SOAP[0]!, local, values),
    prefix: 'soap',
  });
  const messagesOf = (operation: XmlTree): XmlTree[] =>
    ['input', 'output', 'fault'].flatMap((kind) =>
      childrenOf(operation, WSDL_NS, kind).map((message) => {
        const given = attributeOf(message, 'name');
        const named: Record<string, string> = given ? { name: given } : {};
        const use =
          kind === 'fault'
            ? soap(kind, { ...named, use: 'literal' })
            : soap('body', { use: 'literal' });
        return element(WSDL_NS, kind, named, [use]);
      }),
    );
  for (const root of roots) {
    const portType = childrenOf(root, WSDL_NS, 'portType').find(
      (each) => attributeOf(each, 'name') === name.local,
    );
    if (!portType || (attributeOf(root, 'targetNamespace') ?? '') !== name.namespace) continue;
    const operations = childrenOf(portType, WSDL_NS, 'operation').map((operation) =>
      element(WSDL_NS, 'operation', { name: attributeOf(operation, 'name') ?? '' }, [
        soap('operation', { soapAction: '' }),
        ...messagesOf(operation),
      ]),
    );
    const transport = 'http://schemas.xmlsoap.org/soap/http';
    root.children.push(
      referring('binding', name, 'type', [
        soap('binding', { style: 'document', transport }),
        ...operations,
      ]),
    );
  }
}
