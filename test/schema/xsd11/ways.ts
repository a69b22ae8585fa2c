import { fromPlain, toPlain } from 'xmlbind/json';
import { generateClasses, loadSchema } from 'xmlbind/schema';
import { folderWith } from '../../support/files';
import { importGenerated, xsd } from '../../support/xsd';

export const element = (name, more = '') =>
  `<xs:element name="${name}" ${/type=/.test(more) ? '' : 'type="xs:int"'} ${more}/>`;
export const sequence = (content, more = '') => `<xs:sequence ${more}>${content}</xs:sequence>`;
export const type = (name, content, more = '') =>
  `<xs:complexType name="${name}" ${more}>${content}</xs:complexType>`;
export const derived = (how, base, content) =>
  `<xs:complexContent><xs:${how} base="${base}">${content}</xs:${how}></xs:complexContent>`;

/** `r` with these children. A letter stands for an element of that name with a number in it. */
export const r = (letters) =>
  letters ? `<r>${[...letters].map((name, i) => `<${name}>${i}</${name}>`).join('')}</r>` : '<r/>';

export interface Expected {
  /** Documents that must come back as they are, or pairs of a document and what it comes back as. */
  kept: (string | [string, string])[];
  /** Documents, each with what its error says. */
  refused: [string, RegExp][];
}

/**
 * Tries documents through `loadSchema` and through classes that are generated for the root `r`
 * alone, with a trip through JSON too. Gives the first context.
 */
export async function expectEachWay(schema, { kept, refused }: Expected, options = {}) {
  const main = folderWith(typeof schema === 'string' ? { 'main.xsd': xsd(schema) } : schema)(
    'main.xsd',
  );
  const files = await generateClasses(main, { ...options, roots: ['r'] });
  const contexts = [await loadSchema(main, options), importGenerated(files).context];
  for (const context of contexts) {
    for (const each of kept) {
      const [input, output = input] = [each].flat();
      const value = context.unmarshal(input, { unknown: 'error' });
      const json = JSON.parse(JSON.stringify(toPlain(value, { context })));
      for (const copy of [value, fromPlain(value.constructor, json, { context })])
        expect(context.marshal(copy, { declaration: false, validate: 'error' })).toBe(output);
    }
    for (const [input, message] of refused) expect(() => context.unmarshal(input)).toThrow(message);
  }
  return contexts[0];
}
