import type { AttributeTable, Dtd } from '../xml/dtd/dtd.js';
import type { Entities, EntityHost } from '../xml/dtd/entities.js';
import type { SuppliedDtd } from '../xml/dtd/supplied.js';
import { XmlLimitError, XmlSyntaxError } from '../xml/errors.js';
import { Declarations, LayeredEntities, layeredRules } from './declarations.js';
import { resolvePath, type DtdFile } from './files.js';
import { Flattener, type Surroundings } from './flatten.js';

type Load = Surroundings['load'];
type Charge = Surroundings['charge'];

/** What a DTD may expand to, in characters. The largest real ones take a few million. */
const MOST_EXPANDED = 64 * 2 ** 20;

function allowance(): Charge {
  let left = MOST_EXPANDED;
  return (characters) => {
    if ((left -= characters) >= 0) return;
    const reason = `The supplied DTD expands to more than ${MOST_EXPANDED} characters`;
    throw new XmlLimitError('LIMIT_EXCEEDED', reason);
  };
}

function compile(main: DtdFile, overrides: [string, string][], load: Load, charge: Charge) {
  const take = (text: string): void => declarations.add(text);
  const flattener = new Flattener(new Map(overrides), { load, take, charge });
  const declarations = new Declarations(flattener);
  flattener.read(main);
  return { declarations, parameters: flattener.parameters };
}

/** The value of the `dtd` option. */
export class ParsedDtd implements SuppliedDtd {
  private readonly usual: ReturnType<typeof compile>;
  /** Once the DTD is read, only these are looked at, so that no document can have a file opened. */
  private readonly known: Load = (path) => this.files.get(path);

  constructor(
    private readonly main: DtdFile,
    private readonly files: Map<string, DtdFile>,
    open: Load,
  ) {
    const load: Load = (path, publicId) => {
      const file = files.get(path) ?? open(path, publicId);
      if (file) files.set(path, file);
      return file;
    };
    this.usual = compile(main, [], load, allowance());
  }

  attach(entities: Entities, internal: Dtd | undefined, host: EntityHost): AttributeTable {
    const { attributes, entities: supplied } = this.declarationsFor(internal, host);
    entities.declared = new LayeredEntities(entities.declared, supplied.declared);
    return internal?.attributes.size ? layeredRules(internal.attributes, attributes) : attributes;
  }

  declarationsOf(systemId: string, host: EntityHost): string | undefined {
    const file = this.files.get(resolvePath(systemId, ''));
    if (!file) return undefined;
    let flat = '';
    const take = (text: string): void => void (flat += text);
    const around = { load: this.known, take, charge: chargeTo(host) };
    host.charge(file.text.length);
    onBehalfOf(host, () => new Flattener(new Map(), around).read(file));
    return flat;
  }

  /** An internal subset can set the parameter entities of the DTD, which must then be read anew. */
  private declarationsFor(internal: Dtd | undefined, host: EntityHost): Declarations {
    const { main, usual } = this;
    const overrides = [...(internal?.parameters ?? [])].filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    if (!overrides.some(([name]) => usual.parameters.has(name))) return usual.declarations;
    host.charge(main.text.length);
    return onBehalfOf(host, () => compile(main, overrides, this.known, chargeTo(host)))
      .declarations;
  }
}

function chargeTo(host: EntityHost): Charge {
  return (characters) => host.charge(characters);
}

/** Does work that a document has asked for. A fault gets its place in that document. */
function onBehalfOf<T>(host: EntityHost, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof XmlSyntaxError) host.fail(error.code, error.message);
    throw error;
  }
}
