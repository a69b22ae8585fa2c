import type { XmlSource } from '../../xml/input/source.js';
import { XML_NS, XSI_NS } from '../../xml/names.js';
import type { InputOptions } from '../../xml/options.js';
import { parseSaxStream } from '../../xml/pipeline/sax.js';
import { nameSpecs } from '../classes/naming.js';
import { Planner } from '../classes/planner.js';
import { planRoots } from '../classes/roots.js';
import type { Selection } from '../classes/select.js';
import type { Plan } from '../classes/spec.js';
import { inOrder, LATER, libraryImports } from '../emit/modules.js';
import { NamespaceConstants } from '../emit/namespaces.js';
import { Printer } from '../emit/print.js';
import { ANY_TYPE, builtinSimple } from '../grammar/builtins.js';
import type {
  ComplexDefinition,
  ElementDeclaration,
  Particle,
  TypeDefinition,
} from '../grammar/components.js';
import { stronglyConnected } from '../graph.js';
import { Annotated } from '../load/syntax.js';
import { Guess } from './guess.js';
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
  private readonly complex = new Map<Seen, ComplexDefinition>();

  constructor({ top }: Samples) {
    for (const root of top.children()) {
      root.markComplex();
      this.roots.add(this.declare(root));
    }
    // Asking for each type describes it, and adds the elements in it to those still to ask.
    for (const { type } of this.elements) this.types.add(type);
  }

  private declare(use: Child): ElementDeclaration {
    // An element that was only ever empty here is taken for what it is elsewhere.
    use.complex ||= !use.text.filled && use.element.complex;
    const typeOf = (): TypeDefinition =>
      use.complex ? this.complexType(use.element) : builtinSimple(Guess.typeOf([use.text]))!;
    const declaration: ElementDeclaration = {
      kind: 'element',
      name: use.element.name,
      global: false,
      nillable: use.nillable,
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
    const texts = seen.uses.filter(({ complex }) => complex).map(({ text }) => text);
    const hasText = texts.some(({ filled }) => filled);
    const children = seen.children();
    const type: ComplexDefinition = {
      ...ANY_TYPE,
      name: undefined,
      namespace: seen.name.namespace,
      hint: seen.name.local,
      anyAttribute: undefined,
      mixed: hasText && children.length > 0,
      text: hasText && children.length === 0 ? builtinSimple(Guess.typeOf(texts)) : undefined,
      particle: this.contentOf(children),
      attributes: [...seen.attributes.values()].map(({ name, values }) => {
        const builtin = name.namespace === XSI_NS ? 'QName' : Guess.typeOf([values]);
        return {
          name,
          type: builtinSimple(builtin)!,
          required: false,
          preset: undefined,
          syntax: UNDOCUMENTED,
        };
      }),
    };
    this.complex.set(seen, type);
    return type;
  }

  /** Everything is optional, as no sample shows that a thing must be there. Names that interleave share a list. */
  private contentOf(children: readonly Child[]): Particle {
    const places = new Map(children.map((child, i) => [child, i]));
    const related = ({ interleaved }: Child): Child[] =>
      [...(interleaved ?? [])].sort((a, b) => places.get(a)! - places.get(b)!);
    const one = (child: Child): Particle => ({
      min: 0,
      max: child.repeats ? Infinity : 1,
      term: this.declare(child),
    });
    const particles = stronglyConnected(children, related).map((group): Particle => {
      return group.length === 1
        ? one(group[0]!)
        : { min: 0, max: Infinity, term: { kind: 'choice', particles: group.map(one) } };
    });
    return { min: 1, max: 1, term: { kind: 'sequence', particles } };
  }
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
  const planner = new Planner(
    selection,
    [...selection.elements].some(({ name }) => name.namespace !== ''),
  );
  for (const type of selection.types) if (type.kind === 'complex') planner.fill(type);
  const { prefixes } = samples;
  prefixes.delete(XML_NS);
  nameSpecs([...new Set([...planRoots(planner, selection).values(), ...planner.specs])], prefixes);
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
    decorators,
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
