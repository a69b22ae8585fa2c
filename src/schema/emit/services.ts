import { XmlModelError } from '../../xml/errors.js';
import { showName, type QName } from '../../xml/names.js';
import { camelCase, Names, pascalCase } from '../classes/naming.js';
import type { SchemaPlan } from '../classes/plan.js';
import type { Spec } from '../classes/spec.js';
import { quoted } from '../classes/values.js';
import type { Gathered } from '../load/gather.js';
import { elementsOf, type ServiceModel } from '../wsdl/services.js';
import { printActions } from './actions.js';
import { printForms } from './forms.js';
import { HEADER, importLine, type Modules } from './modules.js';
import { bracketed, comment, indented } from './print.js';
import { WsdlPrinter } from './wsdl.js';

/** Prints, for each service, its description, a server interface, and functions that make a client and a handler. */
export function servicesModule(
  services: readonly ServiceModel[],
  plan: SchemaPlan,
  modules: Modules,
  gathered: Gathered,
): string {
  const used: Spec[] = [];
  const classOf = (name: QName): string => {
    const found = [...plan.roots].find(([element]) => showName(element.name) === showName(name));
    if (!found)
      throw new XmlModelError(
        'INVALID_SCHEMA',
        `A message uses the element ${showName(name)}, which no schema declares`,
      );
    used.push(found[1]);
    return found[1].alias ?? found[1].name;
  };
  const list = (names: readonly QName[]): string =>
    `[${[...new Set(names.map(classOf))].join(', ')}]`;
  const stems = new Names();
  const wsdl = new WsdlPrinter(gathered, services, plan.names);
  const parts = services.map((service) => {
    const { name, doc, version, address, operations } = service;
    const stem = stems.take(pascalCase(name).replace(/(?<=.)(Service)?(PortType|Port|Soap)?$/, ''));
    const constant = plan.names.take(`${camelCase(stem).replace(/^(?![a-z])/, 'the')}Service`);
    const server = plan.names.take(`${stem}Server`);
    const [client, handler] = ['Client', 'Handler'].map((what) =>
      plan.names.take(`create${stem}${what}`),
    );
    // `await` would take a client with a method called `then` for a promise.
    const methods = new Names(['then', 'constructor']);
    const named = operations.map((operation) => ({
      ...operation,
      method: methods.take(camelCase(operation.name)),
    }));
    const entries = named.map((operation) => {
      const { method, doc, action, addressing, input, output, emptyOutput, faults } = operation;
      const items = [
        action !== undefined && `action: ${quoted(action)}`,
        input && `input: ${classOf(input)}`,
        output && `output: ${classOf(output)}`,
        emptyOutput && `emptyOutput: ${emptyOutput === true ? 'true' : classOf(emptyOutput)}`,
        faults.length > 0 && `faults: ${list(faults)}`,
        printActions(addressing, action, faults.map(classOf)),
      ];
      return `${comment(doc)}${method}: ${bracketed(
        '{',
        items.filter((item) => typeof item === 'string'),
        '}',
        70,
      )}`;
    });
    const signatures = named.map(({ method, doc, input, output }) => {
      // A schema may have a class called Blob.
      const result = output ? `XmlData<${classOf(output)}, globalThis.Blob>` : 'void';
      return indented(
        `${comment(doc)}${method}(input: ${input ? classOf(input) : 'void'}, call: SoapCall): ${result} | Promise<${result}>;\n`,
      );
    });
    const description = [
      'context',
      `version: ${quoted(version)}`,
      `headers: ${list(operations.flatMap(({ headers }) => headers))}`,
      `operations: ${bracketed('{', entries, '}', 0)}`,
    ];
    // Only the handler refers to the WSDL, so that a bundle of the client leaves it out.
    const documents = wsdl.documentsOf(service, stem);
    const url = address === undefined ? 'url: string' : `url: string = ${quoted(address)}`;
    return [
      `${comment(doc)}${bracketed(`export const ${constant} = {`, description, '} satisfies SoapService;', 0)}\n`,
      `/** What a server of this service implements. */\nexport interface ${server} {\n${signatures.join('')}}\n`,
      `${bracketed(`export function ${client}(`, [url, 'options?: SoapClientOptions'], `): SoapClient<typeof ${constant}> {`)}\n  return soapClient(${constant}, url, options);\n}\n`,
      `${bracketed(`export function ${handler}(`, [`server: ${server}`, 'options?: SoapServerOptions'], '): FetchHandler {')}\n  return soapHandler({ ...${constant}, wsdl: ${documents} }, server, options);\n}\n`,
    ].join('\n');
  });
  const forms = printForms(elementsOf(services), plan, classOf);
  const code = forms.code + parts.join('\n');
  const types = [
    'SoapCall',
    'SoapClient',
    'SoapClientOptions',
    'SoapServerOptions',
    'SoapService',
  ].filter((name) => code.includes(name));
  const imports = [
    importLine(
      services.some(({ operations }) => operations.some(({ output }) => output))
        ? ['type XmlData']
        : [],
      'xmlbind',
    ),
    importLine(['type FetchHandler'], 'xmlbind/http'),
    importLine(
      ['soapClient', 'soapHandler', ...forms.imports, ...types.map((name) => `type ${name}`)],
      'xmlbind/soap',
    ),
    importLine(['context'], modules.path('context')),
    modules.imports(used),
  ];
  return `${HEADER}${imports.join('')}\n${code}${wsdl.print()}`;
}
