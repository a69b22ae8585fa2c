// Checks that what a schema describes was read into typed fields, and not into generic trees.
import assert from 'node:assert/strict';
import { elementsOf, expanded } from './libxml2.mjs';

const isTree = (value) =>
  value.type === 'element' && typeof value.local === 'string' && Array.isArray(value.children);

/** The names of the outermost trees in a value. */
function treesIn(root) {
  const names = [];
  const values = new Set([root]);
  for (const value of values) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (isTree(value)) names.push(expanded(value.namespace, value.local));
    else for (const each of value[Symbol.iterator] ? value : Object.values(value)) values.add(each);
  }
  return names;
}

const undescribedIn = (element) => [
  ...(element.schema.described ? [] : [element.name]),
  ...elementsOf(element).flatMap(undescribedIn),
];

/** Each tree must be one of the elements that `describe` found no description of. */
export function assertTyped(root, value) {
  const allowed = undescribedIn(root);
  for (const name of treesIn(value)) {
    assert.ok(allowed.includes(name), `${name} is a generic tree, though the schema describes it`);
    allowed.splice(allowed.indexOf(name), 1);
  }
}
