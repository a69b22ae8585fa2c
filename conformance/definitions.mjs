// The top-level definitions of a set of schemas, as libxml2 parses them. The judge reads schemas
// for itself, because a mistake in the library's reading would otherwise excuse its own output.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { elementsOf, expanded, resolveName, treeOf, XS } from './libxml2.mjs';

const LINKS = ['import', 'include', 'redefine', 'override'];
const VERSIONING = '{http://www.w3.org/2007/XMLSchema-versioning}';
const spaceOf = (kind) => (kind.endsWith('Type') ? 'type' : kind);

/** Root elements by path. Many schemas share their largest files. */
const parsed = new Map();

/** An element of a schema document. */
class Part {
  constructor(tree, file, top) {
    this.kind = tree.local;
    this.tree = tree;
    this.file = file;
    /** The top-level definition that it is, or is inside. */
    this.top = top ?? this;
    this.parts = elementsOf(tree)
      .filter(({ namespace, local }) => namespace === XS && local !== 'annotation')
      .filter((child) => file.definitions.applies(child))
      .map((child) => new Part(child, file, LINKS.includes(this.kind) ? undefined : this.top));
  }

  get(attribute) {
    return this.tree.attributes.get(attribute);
  }

  part(...kinds) {
    return this.parts.find(({ kind }) => kinds.includes(kind));
  }

  /** The expanded name that it declares. */
  get name() {
    const local = this.get('name')?.trim();
    const form = this.get('form') ?? this.file.root.attributes.get(`${this.kind}FormDefault`);
    const qualified = this.top === this || form?.trim() === 'qualified';
    const namespace = this.get('targetNamespace')?.trim() ?? (qualified ? this.file.namespace : '');
    return local && expanded(namespace, local);
  }

  /** The definition that a QName written on it refers to. */
  resolve(space, text) {
    if (text === undefined) return undefined;
    const { root, namespace, definitions } = this.file;
    // A schema with no namespace takes that of the one that includes it, in its references too.
    const own = root.attributes.has('targetNamespace');
    const found = definitions.find(space, resolveName(text, this.tree, own ? '' : namespace));
    // Inside a redefinition, its own name means the original, except as an element's type.
    return found === this.top && found.original && this.kind !== 'element' ? found.original : found;
  }
}

export class Definitions {
  #byName = new Map();
  #read = new Set();

  #version;

  constructor(paths, version = '1.0') {
    this.#version = Number(version);
    for (const path of paths) this.#add(path, '');
  }

  /** Whether an element of a schema is meant for this version of XML Schema. */
  applies({ attributes }) {
    const [min = 0, max = Infinity] = ['minVersion', 'maxVersion'].map((name) =>
      attributes.get(VERSIONING + name),
    );
    return !(this.#version < Number(min) || this.#version >= Number(max));
  }

  /** A part of a schema; a built-in type is just `{ name, builtin }`. */
  find(space, name) {
    const found = this.#byName.get(`${space} ${name}`);
    if (found || space !== 'type' || !name.startsWith(`{${XS}}`)) return found;
    return { name, builtin: name.slice(XS.length + 2) };
  }

  #add(path, inherited) {
    if (this.#read.has(`${path} ${inherited}`) || !existsSync(path)) return;
    this.#read.add(`${path} ${inherited}`);
    if (!parsed.has(path)) parsed.set(path, treeOf(readFileSync(path)));
    const root = parsed.get(path);
    const namespace = root.attributes.get('targetNamespace')?.trim() ?? inherited;
    const file = { root, namespace, definitions: this };
    for (const tree of elementsOf(root).filter((each) => this.applies(each))) {
      const part = new Part(tree, file);
      if (part.kind === 'defaultOpenContent') file.openContent = part;
      const location = part.get('schemaLocation')?.trim().replaceAll('\\', '/');
      if (!LINKS.includes(part.kind)) this.#define(part);
      else if (location) {
        const linked = resolve(dirname(path), location);
        this.#add(linked, part.kind === 'import' ? '' : namespace);
        for (const redefinition of part.parts) this.#define(redefinition, part.kind);
      }
    }
  }

  /** `link` is the kind of element that it stands in, if it replaces a definition. */
  #define(part, link) {
    const key = `${spaceOf(part.kind)} ${part.name}`;
    const original = this.#byName.get(key);
    if (link !== 'override') part.original = original;
    if (link || !original) this.#byName.set(key, part);
  }
}
