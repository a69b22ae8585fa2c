import type { XmlSource } from '../../xml/input/source.js';
import { XSI_NS, type QName } from '../../xml/names.js';
import type { InputOptions } from '../../xml/options.js';
import { parseSaxStream } from '../../xml/pipeline/sax.js';
import { nameSpecs } from '../classes/naming.js';
import { Planner } from '../classes/planner.js';
import { planRoots } from '../classes/roots.js';
import type { Selection } from '../classes/select.js';
import { call, Props, type ClassSpec, type Plan } from '../classes/spec.js';
import { inOrder, LATER, libraryImports } from '../emit/modules.js';
import { NamespaceConstants } from '../emit/namespaces.js';
import { Printer } from '../emit/print.js';
import { ANY_TYPE, builtinSimple } from '../grammar/builtins.js';
import type {
  AttributeUse,
  ComplexDefinition,
  ElementDeclaration,
  Particle,
  TypeDefinition,
} from '../grammar/components.js';
import { Annotated } from '../load/syntax.js';
import { Guess } from './guess.js';
import { groupsOf, ranked } from './order.js';
import { keepPairs } from './plist.js';
import { Samples } from './samples.js';
import type { Child, Seen } from './seen.js';

const UNDOCUMENTED = Object.assign(new Annotated(), { annotations: [] });

/** Describes samples as a schema would, so that classes are planned for them in the same way. */
class Inferrer implements Selection {
  readonly roots = new Set<ElementDeclaration>();
  readonly elements = new Set<ElementDeclaration>();
  readonly attributes = new Set<never>();
  readonly types = new Set<TypeDefinition>();
  readonly derived = new Map<never, never>();
  /** The types that have `xsi:nil="false"`. */
  readonly nilTypes = new Set<ComplexDefinition>();
  private readonly complex = new Map<Seen, ComplexDefinition>();
  private readonly knownTypes: ReadonlyMap<Child, string>;
  private readonly withText: ReadonlySet<Seen>;

  constructor(samples: Samples) {
    const roots = samples.top.children();
    for (const root of roots) root.markComplex();
    this.knownTypes = keepPairs(samples);
    for (const { uses, complex } of samples.elements.values()) {
      // An element that was only ever empty here is taken for what it is elsewhere.
      for (const use of uses) use.complex ||= complex && !use.hasText;
    }
    this.withText = classesWithText(samples);
    for (const root of roots) this.roots.add(this.declare(root));
    // Asking for each type describes it, and adds the elements in it to those still to ask.
    for (const { type } of this.elements) this.types.add(type);
  }

  private declare(use: Child): ElementDeclaration {
    const typeOf = (): TypeDefinition =>
      use.complex
        ? this.complexType(use.element)
        : builtinSimple(this.knownTypes.get(use) ?? Guess.typeOf([use.text]))!;
    const declaration: ElementDeclaration = {
      kind: 'element',
      name: use.element.name,
      global: false,
      nillable: use.nillable && !(use.complex && use.element.nil === 'string'),
      abstract: false,
      block: [],
      preset: undefined,
      constraints: [],
      syntax: UNDOCUMENTED,
      substitutes: [],
      get type() {
        return typeOf();
      },
    };
    this.elements.add(declaration);
    return declaration;
  }

  private complexType(seen: Seen): ComplexDefinition {
    const known = this.complex.get(seen);
    if (known) return known;
    const hasText = this.withText.has(seen);
    const children = ranked(seen.children());
    const mixed = hasText && children.length > 0;
    const type: ComplexDefinition = {
      ...ANY_TYPE,
      name: undefined,
      namespace: seen.name.namespace,
      hint: seen.name.local,
      anyAttribute: undefined,
      mixed,
      text: hasText && !mixed ? builtinSimple(textTypeOf(seen)) : undefined,
      particle: this.contentOf(mixed || seen.listed ? [children] : groupsOf(children)),
      attributes: attributesOf(seen),
    };
    if (seen.nil === 'boolean') this.nilTypes.add(type);
    this.complex.set(seen, type);
    return type;
  }

  /** Everything is optional, as no sample shows that a thing must be there. The names of a group share a list. */
  private contentOf(groups: readonly Child[][]): Particle {
    const one = (child: Child): Particle => ({
      min: 0,
      max: child.repeats ? Infinity : 1,
      term: this.declare(child),
    });
    const particles = groups.map((group): Particle => {
      return group.length === 1
        ? one(group[0]!)
        : { min: 0, max: Infinity, term: { kind: 'choice', particles: group.map(one) } };
    });
    return { min: 1, max: 1, term: { kind: 'sequence', particles } };
  }
}

function classesWithText({ elements }: Samples): Set<Seen> {
  const found = new Set(
    [...elements.values()].filter(({ uses }) => uses.some((use) => use.complex && use.hasText)),
  );
  // Within running text, a line break between two elements is a space, unless they are indented.
  for (const seen of found)
    for (const { element } of seen.children()) if (element.wraps) found.add(element);
  return found;
}

function textTypeOf({ uses, nil }: Seen): string {
  // Where `xsi:nil` is only a string, a nil element has an empty text.
  if (nil === 'string') return 'string';
  return Guess.typeOf(uses.filter(({ complex }) => complex).map(({ text }) => text));
}

function attributesOf({ attributes, nil }: Seen): AttributeUse[] {
  const use = (name: QName, builtin: string): AttributeUse => ({
    name,
    type: builtinSimple(builtin)!,
    required: false,
    preset: undefined,
    syntax: UNDOCUMENTED,
  });
  const uses = [...attributes.values()].map(({ name, values }) => {
    if (name.namespace !== XSI_NS) return use(name, Guess.typeOf([values]));
    return use(name, name.local === 'type' && values.names ? 'QName' : 'string');
  });
  if (nil === 'string') uses.push(use({ namespace: XSI_NS, local: 'nil' }, 'string'));
  // The document's own attributes have the first pick of names.
  const isHint = ({ name }: AttributeUse): number =>
    +(name.namespace === XSI_NS && name.local !== 'type');
  return uses.sort((a, b) => isHint(a) - isHint(b));
}

class SamplePlanner extends Planner {
  constructor(private readonly inferrer: Inferrer) {
    super(
      inferrer,
      [...inferrer.elements].some(({ name }) => name.namespace !== ''),
    );
  }

  override bindsNil(type: ComplexDefinition | undefined): boolean {
    return (type !== undefined && this.inferrer.nilTypes.has(type)) || super.bindsNil(type);
  }
}

/** Adds the `namespaces` option to the `@XmlRoot` of a class, which is its first decorator. */
function declareNamespaces({ decorators }: ClassSpec, namespaces: Props): void {
  const [name, options] = decorators[0]!.args as [string, Props?];
  const entries = [...(options?.entries ?? []), ['namespaces', namespaces] as const];
  decorators[0] = call('XmlRoot', name, new Props(entries, options?.namespace));
}

/** The options of `inferClasses`. */
export interface InferOptions extends InputOptions {
  /** `false` binds the classes with `decorate`, in syntax that needs only its types erased. Default `true`. */
  decorators?: boolean;
}

/** Writes a TypeScript module of classes that read all the sample documents. */
export async function inferClasses(
  sources: Iterable<XmlSource>,
  options: InferOptions = {},
): Promise<string> {
  const samples = new Samples(options.limits);
  for (const source of sources) await parseSaxStream(source, samples, options);
  return classesOf(samples, options.decorators);
}

/** Plans the classes that read all the samples. */
export function planSamples(samples: Samples): Plan {
  const selection = new Inferrer(samples);
  const planner = new SamplePlanner(selection);
  for (const type of selection.types) if (type.kind === 'complex') planner.fill(type);
  const { preferred: prefixes, mentioned } = samples.prefixes;
  const roots = [...planRoots(planner, selection).values()];
  const namespaces = new Props([...mentioned]);
  if (!namespaces.empty) for (const root of roots) declareNamespaces(root, namespaces);
  nameSpecs([...new Set([...roots, ...planner.specs])], prefixes);
  return { specs: planner.specs, prefixes };
}

export function classesOf(samples: Samples, decorators = true): string {
  const plan = planSamples(samples);
  const specs = inOrder(plan.specs);
  const places = new Map(specs.map((spec, i) => [spec, i]));
  const constants = new NamespaceConstants(plan.prefixes);
  const printer = new Printer(
    constants.nameOf,
    (spec, from) => (places.get(spec) ?? -1) < (places.get(from) ?? -1),
    decorators ? 'decorators' : 'decorate',
  );
  const body = specs.map((spec) => printer.declaration(spec));
  return [
    libraryImports(printer),
    constants.print('const'),
    printer.usesLater ? LATER : '',
    ...body,
  ]
    .filter(Boolean)
    .join('\n');
}
