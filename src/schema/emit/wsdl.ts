// Prints the documents that handlers serve. Each is a function, which a bundle with no handler leaves out.
import { isTree, type XmlNode, type XmlTree } from '../../xml/tree.js';
import { MarkupWriter } from '../../xml/writer.js';
import type { Names } from '../classes/naming.js';
import { quoted } from '../classes/values.js';
import { WSDL_NS } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import { addBinding, portsFor } from '../wsdl/ports.js';
import { Publisher, reachedFrom, type Published } from '../wsdl/published.js';
import type { ServiceModel } from '../wsdl/services.js';
import { bracketed, indented } from './print.js';

const URL_PARAMETER = 'url: (query?: string) => string';
/** The names of the marks that are no link. */
const [ADDRESS, SERVICES] = ['address', 'services'];

/** Text for a template literal, with what editors hide or reorder spelled out. */
function escaped(text: string): string {
  return text
    .replace(/[\\`]|\$(?=\{)/g, '\\$&')
    .replace(
      /[\u2028\u2029\u0085\u202A-\u202E\u2066-\u2069]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

function isService(node: XmlNode): boolean {
  return isTree(node) && node.namespace === WSDL_NS && node.local === 'service';
}

export class WsdlPrinter {
  private readonly publisher: Publisher;
  private readonly wsdls: Published[];
  private readonly lists: string[] = [];
  private readonly functions = new Map<Published, string>();

  constructor(
    gathered: Pick<Gathered, 'wsdls' | 'entries'>,
    services: readonly ServiceModel[],
    private readonly names: Names,
  ) {
    this.publisher = new Publisher(gathered);
    this.wsdls = gathered.wsdls.map((wsdl) => this.publisher.publish(wsdl));
    const roots = this.wsdls.map(({ tree }) => tree);
    for (const { assumed, binding } of services) if (assumed) addBinding(binding, roots);
  }

  /** An expression for the `wsdl` of a service's description. */
  documentsOf({ binding }: ServiceModel, stem: string): string {
    const { publisher, wsdls } = this;
    const trees = wsdls.map(({ tree }) => tree);
    const { root, services } = portsFor(binding, trees, publisher.mark(ADDRESS));
    const start = wsdls[trees.indexOf(root)]!;
    const fence = publisher.mark(SERVICES);
    // They are written inside the root, to have its prefixes.
    const xml = this.write(root, [fence, ...services, '\n', fence]).split(fence)[1]!;
    const reached = reachedFrom(start);
    const linked = reached.filter((each) => reached.some(({ links }) => links.has(each)));
    const entries = [
      `wsdl: (url) => ${this.functionOf(start)}(url, ${this.template(xml).replaceAll('\n', '\\n')})`,
      ...linked.map((each) => `${quoted(each.query)}: ${this.functionOf(each)}`),
    ];
    const name = this.names.take(`wsdlOf${stem}`);
    const body = indented(`return ${bracketed('{', entries, '}', 0)};`);
    this.lists.push(
      `\nfunction ${name}(): Record<string, (${URL_PARAMETER}) => string> {\n${body}\n}\n`,
    );
    return `${name}()`;
  }

  /** The functions that `documentsOf` has referred to. */
  print(): string {
    const printed = [...this.functions].map(([document, name]) => {
      const { tree, links } = document;
      const isWsdl = this.wsdls.includes(document);
      const children = tree.children.filter((node) => !isService(node));
      const xml = this.write(
        tree,
        isWsdl ? [...children, this.publisher.mark(SERVICES)] : children,
      );
      const url = `${links.size > 0 ? '' : '_'}${URL_PARAMETER}`;
      const parameters = isWsdl ? `${url}, ${SERVICES} = ''` : url;
      return `\nfunction ${name}(${parameters}): string {\n  return ${this.template(xml)};\n}\n`;
    });
    return `\n// What the handlers serve at ?wsdl.\n${[...this.lists, ...printed].join('')}`;
  }

  private functionOf(document: Published): string {
    if (!this.functions.has(document))
      this.functions.set(document, this.names.take(`${document.query.replace('=', '')}Text`));
    return this.functions.get(document)!;
  }

  private write(root: XmlTree, children: XmlNode[]): string {
    return new MarkupWriter().tree({ ...root, children }).end();
  }

  private template(xml: string): string {
    const pieces = this.publisher.split(xml).map((piece, i) => {
      if (i % 2 === 0) return escaped(piece);
      return `\${${piece === SERVICES ? piece : `url(${piece === ADDRESS ? '' : quoted(piece)})`}}`;
    });
    return `\`${pieces.join('')}\``;
  }
}
