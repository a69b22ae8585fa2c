import { generateClasses } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { importGenerated } from '../support/xsd';
import { answering, HERE, SOAP_11 } from './service';

export const ENC = 'http://schemas.xmlsoap.org/soap/encoding/';
export const LITERAL = 'use="literal" namespace="urn:t"';
export const ENCODED = `use="encoded" namespace="urn:t" encodingStyle="${ENC}"`;
const XS = 'http://www.w3.org/2001/XMLSchema';

export const definitions = (content, types = '') =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="${XS}" xmlns:enc="${ENC}" xmlns:t="urn:t" targetNamespace="urn:t">
  <types><xs:schema targetNamespace="urn:t">${types}</xs:schema></types>\n${content}</definitions>`;

/** Parts are written `name:type` or `name=element`, with `xs:` or `t:` before each. */
export const message = (name, parts) =>
  `<message name="${name}">${parts.replace(/(\w+)([:=])(\S+)/g, (_, part, how, what) => `<part name="${part}" ${how === ':' ? 'type' : 'element'}="${what}"/>`)}</message>`;

export const binding = (name, operations, style = 'document', transport = 'soap/http') =>
  `<binding name="${name}" type="t:P"><s:binding style="${style}" transport="http://schemas.xmlsoap.org/${transport}"/>${operations}</binding>`;

/** A WSDL whose operations are each a name, the parts of its input and output, and of its faults. */
export function wsdlOf(style, use, operations, types = '') {
  const all = (print) => operations.map(print).join('');
  const faultsOf = (faults, print) => faults.map(print).join('');
  return definitions(
    all(
      ([, input, output = '', ...faults], i) =>
        message(`in${i}`, input) +
        message(`out${i}`, output) +
        faultsOf(faults, (parts, n) => message(`fault${i}_${n}`, parts)),
    ) +
      `<portType name="P">${all(
        ([name, , , ...faults], i) =>
          `<operation name="${name}"><input message="t:in${i}"/><output message="t:out${i}"/>${faultsOf(faults, (_, n) => `<fault name="f${n}" message="t:fault${i}_${n}"/>`)}</operation>`,
      )}</portType>` +
      binding(
        'B',
        all(
          ([name], i) =>
            `<operation name="${name}"><s:operation soapAction="a${i}"/><input><s:body ${use}/></input><output><s:body ${use}/></output></operation>`,
        ),
        style,
      ),
    types,
  );
}

export async function generate(wsdl, others = {}, options = {}) {
  const warnings = [];
  const at = folderWith({ 's.wsdl': wsdl, ...others });
  const onWarning = ({ message }) => warnings.push(message);
  const files = await generateClasses(at('s.wsdl'), { onWarning, ...options });
  return { files, warnings, at, code: importGenerated(files) };
}

export const envelopeOf = (body, soap = SOAP_11, enc = ENC) =>
  `<e:Envelope xmlns:e="${soap}" xmlns:enc="${enc}" xmlns:xs="${XS}" xmlns:i="${XS}-instance" xmlns:t="urn:t"><e:Body>${body}</e:Body></e:Envelope>`;

/** A client whose every call gets this body. */
export const answered = (code, body, options = {}) =>
  code.createPClient(HERE, { fetch: answering(envelopeOf(body)), ...options });

/** A client of a handler whose operations answer with their inputs unless told otherwise, and the bodies that pass. */
export function connect(code, methods = {}, options = {}) {
  const [calls, bodies] = [[], []];
  const handler = code.createPHandler(
    Object.fromEntries(
      Object.keys(code.pService.operations).map((name) => [
        name,
        (input, call) => (
          calls.push([name, input]),
          (methods[name] ?? ((v) => ({ ...v })))(input, call)
        ),
      ]),
    ),
  );
  const note = (xml) =>
    bodies.push(/Body>(.*)<\/soap:Body/s.exec(xml)?.[1].replace(/ xmlns:\w+="[^"]*"/g, '') ?? '');
  const fetch = async (url, init) => {
    note(init.body);
    const response = await handler(new Request(url, init));
    note(await response.clone().text());
    return response;
  };
  const post = (body, soapaction = '') =>
    fetch(HERE, {
      method: 'POST',
      headers: { 'content-type': 'text/xml', soapaction },
      body: envelopeOf(body),
    });
  return { client: code.createPClient(HERE, { fetch, ...options }), post, calls, bodies };
}
