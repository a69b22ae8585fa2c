// Compares a document with its round trip, allowing just what the suites' README allows.
import assert from 'node:assert/strict';
import { XSI_TYPE } from './describe.mjs';
import { elementsOf, resolveName } from './libxml2.mjs';
import { collapse, sameValue } from './same-value.mjs';

const XSI = '{http://www.w3.org/2001/XMLSchema-instance}';
const XSI_TYPES = {
  [XSI_TYPE]: { builtin: 'QName' },
  [`${XSI}nil`]: { builtin: 'boolean' },
  [`${XSI}schemaLocation`]: { builtin: 'token' },
  [`${XSI}noNamespaceSchemaLocation`]: { builtin: 'anyURI' },
};

const isText = (child) => typeof child === 'string';
const show = (text) => JSON.stringify(text);

function compareAttributes(a, b, here) {
  const { declared, attributeType } = a.schema;
  for (const name of new Set([...a.attributes.keys(), ...b.attributes.keys()])) {
    const [before, after] = [a, b].map(({ attributes }) => attributes.get(name));
    const at = `${here}/@${name.replace(XSI, 'xsi:')}`;
    if (before !== undefined && after !== undefined) {
      const same = sameValue(XSI_TYPES[name] ?? attributeType(name), [before, a], [after, b]);
      assert.ok(same, `${at}: ${show(before)} became ${show(after)}`);
    } else if (before === undefined) {
      const idle = name === XSI_TYPE && resolveName(after, b) === declared.name;
      assert.ok(idle, `${at} was added, as ${show(after)}`);
    } else {
      const idle = name === XSI_TYPE && resolveName(before, a) === declared.name;
      assert.ok(idle, `${at} was lost: ${show(before)}`);
    }
  }
}

/** For an element with no element inside it. An empty one has the value of its default. */
function compareText(a, b, here) {
  const { declaration, type, content } = a.schema;
  const preset = declaration?.get('default') ?? declaration?.get('fixed');
  const [before, after] = [a, b].map((element) => {
    const text = element.children.join('');
    const nil = /true|1/.test(element.attributes.get(`${XSI}nil`));
    return text === '' && !nil && preset !== undefined
      ? [preset, declaration.tree]
      : [text, element];
  });
  const typed = { simple: type, mixed: { builtin: 'string' }, none: { builtin: 'token' } };
  assert.ok(
    sameValue(typed[content.text], before, after),
    `${here}: ${show(before[0])} became ${show(after[0])}`,
  );
}

function compare(a, b, path) {
  const here = `${path}/${a.local}`;
  assert.equal(b.name, a.name, `${here} became ${b.name ?? `the text ${show(b)}`}`);
  compareAttributes(a, b, here);
  if (elementsOf(a).length + elementsOf(b).length === 0) return compareText(a, b, here);
  const [first, second] = [a, b].map(({ children }) =>
    children.filter((child) => !isText(child) || collapse(child) !== ''),
  );
  assert.equal(
    second.length,
    first.length,
    `${here} had ${first.length} children, and has ${second.length}`,
  );
  if (a.schema.content.anyOrder) {
    // The texts of mixed content keep their order, as the sort is stable.
    const byName = ({ name: x = '' }, { name: y = '' }) => (x < y ? -1 : +(x > y));
    for (const children of [first, second]) children.sort(byName);
  }
  first.forEach((child, i) => {
    if (!isText(child)) return compare(child, second[i], here);
    const after = isText(second[i]) ? show(second[i]) : second[i].name;
    assert.ok(child === second[i], `${here}: ${show(child)} became ${after}`);
  });
}

/** Takes two root elements, of which the first has been through `describe`. */
export const assertSameContent = (before, after) => compare(before, after, '');
