import { isBytes } from '../../xml/strings.js';
import { camelCase, Names } from '../classes/naming.js';
import {
  Call,
  Imported,
  Lazy,
  LocalType,
  LongFacets,
  Narrowed,
  Parsed,
  Props,
  Spec,
  specsIn,
  ValueSpec,
  type ClassSpec,
  type Expr,
  type FieldSpec,
  type TypeExpr,
} from '../classes/spec.js';
import { arrayOf, quoted } from '../classes/values.js';

const WIDTH = 100;
const LIBRARY_TYPES = ['QName', 'ValueOf', 'XmlAnyValue', 'XmlTree'];

/** Items between brackets: on one line if they fit in what is left of it, else one on each. */
export function bracketed(
  open: string,
  items: readonly string[],
  close: string,
  room = WIDTH,
): string {
  const space = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${open}${space}${items.join(', ')}${space}${close}`;
  if (line.length <= room && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => `${indented(item)},\n`).join('')}${close}`;
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** A TSDoc comment, which no text can end or turn into a tag or a directive. */
export function comment(text: string | undefined): string {
  if (!text) return '';
  const safe = text
    .replace(/[^\S\n]|[\u0085\u202A-\u202E\u2066-\u2069]/g, ' ')
    .replaceAll('*/', '*\\/')
    .replace(/(?<!\w)@/g, '\\@');
  const lines = safe.split('\n').flatMap((line) => line.match(/\S.{0,89}(?= |$)|\S+/g) ?? ['']);
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  // A line that starts with a slash would close the comment with the star before it, but for the space.
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** How classes are bound: by decorators, or by a call of the function of that name. */
export type Form = 'decorators' | 'decorate' | 'decorateLater';

/** Prints the declarations of one module, and notes what they need imported. */
export class Printer {
  /** Names from the library. */
  readonly values = new Set<string>();
  readonly types = new Set<string>();
  readonly namespaces = new Set<string>();
  readonly imported = new Set<Imported>();
  usesLater = false;
  private readonly locals = new Map<LocalType | LongFacets, string>();
  /** The local declarations that the one being printed is the first to need. */
  private readonly before: string[] = [];

  constructor(
    /** The constant that holds a namespace and its prefix. */
    private readonly constantOf: (namespace: string) => string | undefined,
    /** Whether a class is sure to exist when the declaration being printed runs. */
    private readonly exists: (spec: Spec, from: Spec) => boolean,
    private readonly form: Form,
    /** What the module calls a declaration. */
    private readonly called: (spec: Spec) => string = ({ name }) => name,
    /** Has the names that classes have taken. */
    private readonly localNames = new Names(),
  ) {}

  declaration(spec: Spec): string {
    const text = this.exported(spec);
    return [...this.before.splice(0), text].join('\n');
  }

  private exported(spec: Spec): string {
    const { name, doc } = spec;
    if (spec instanceof ValueSpec) {
      const facets = spec.value instanceof Call && spec.value.args?.[1];
      // Its own name saves spelling the type out twice.
      if (facets instanceof LongFacets && facets.type === spec.type) this.codes(facets, [[spec]]);
      const type = this.union(spec.type, WIDTH - name.length - 16);
      return `${comment(doc)}export type ${name} =${type};\nexport const ${name} = ${this.expr(spec.value, WIDTH - name.length - 17)};\n`;
    }
    const { base, abstract, decorators, fields } = spec as ClassSpec;
    const members = fields.map((field) => indented(this.field(field, spec)));
    const spaced = members.some((member) => member.includes('\n'));
    const body = members.length === 0 ? '{}' : `{\n${members.join(spaced ? '\n\n' : '\n')}\n}`;
    const head = `export ${abstract ? 'abstract ' : ''}class ${name}${base ? ` extends ${this.called(base)}` : ''}`;
    if (this.form !== 'decorators')
      return `${comment(doc)}${head} ${body}\n${this.decorateCall(spec as ClassSpec)}`;
    return `${comment(doc)}${decorators.map((each) => `@${this.expr(each)}\n`).join('')}${head} ${body}\n`;
  }

  private decorateCall({ name, decorators, fields }: ClassSpec): string {
    if (decorators.length + fields.length === 0) return '';
    const { form } = this;
    this.values.add(form);
    const bound = (room: number): string =>
      form === 'decorate' ? this.bindings(fields, 0, room) : this.laterBindings(fields);
    if (decorators.length === 0) return `${form}(${name}, ${bound(WIDTH - name.length - 13)});\n`;
    const parts = [name, bound(WIDTH - 3), ...decorators.map((each) => this.expr(each))];
    return `${bracketed(`${form}(`, parts, ');')}\n`;
  }

  private bindings(fields: readonly FieldSpec[], indent: number, room: number): string {
    const entries = fields.map(
      ({ name, decorator }) => `${name}: ${this.expr(decorator, WIDTH - indent - name.length - 7)}`,
    );
    return bracketed('{', entries, '}', room);
  }

  /** V8 only skims a `function` until it is called. It parses an arrow at once, which takes time and memory. */
  private laterBindings(fields: readonly FieldSpec[]): string {
    if (fields.length === 0) return '() => ({})';
    return `function () {\n${indented(`return ${this.bindings(fields, 2, WIDTH - 12)};`)}\n}`;
  }

  expr(expr: Expr, room = WIDTH - 4): string {
    if (typeof expr === 'string') return quoted(expr);
    if (typeof expr === 'bigint') return `${expr}n`;
    if (typeof expr !== 'object') return Object.is(expr, -0) ? '-0' : String(expr);
    if (expr instanceof Spec) return this.called(expr);
    if (expr instanceof Lazy) return `() => ${this.expr(expr.value, room - 6)}`;
    if (expr instanceof Props) return this.props(expr, room);
    if (isBytes(expr)) return `Uint8Array.of(${expr.join(', ')})`;
    if (!(expr instanceof Call)) {
      const [only] = expr;
      return expr.length === 1 && only instanceof Props
        ? `[${this.props(only, room - 2)}]`
        : bracketed(
            '[',
            expr.map((item) => this.expr(item)),
            ']',
            room,
          );
    }
    const { name, args } = expr;
    if (expr instanceof Parsed) return `${this.expr(args![0], room)}.parse(${this.expr(args![1])})`;
    if (expr instanceof Narrowed) {
      const [declared, ...classes] = args!.map((arg) => this.expr(arg));
      return `${declared} as unknown as new () => ${classes.join(' | ')}`;
    }
    if (expr instanceof Imported) this.imported.add(expr);
    else if (!/^(String|Number|Boolean|BigInt|Date)$/.test(name))
      this.values.add(name.split('.')[0]!);
    if (!args) return name;
    // Each argument breaks in its own brackets, where the line that it starts on has no room for it.
    const shown = name === 'XmlSchemaAttribute' ? 'XmlAttribute' : name;
    let column = shown.length + 1;
    const printed = args.map((arg) => {
      const text = this.expr(arg, room - column - 1);
      const lastBreak = text.lastIndexOf('\n');
      column = (lastBreak < 0 ? column : -1 - lastBreak) + text.length + ', '.length;
      return text;
    });
    return `${shown}(${printed.join(', ')})`;
  }

  /** The name of a declaration that only this module sees. */
  private local(
    key: LocalType | LongFacets,
    suffix: string,
    print: (name: string) => string,
  ): string {
    if (!this.locals.has(key)) {
      const name = this.localNames.take(camelCase(key.hint).replace(/^(?![a-z])/, 'the') + suffix);
      this.locals.set(key, name);
      const text = print(name);
      this.before.push(text);
    }
    return this.locals.get(key)!;
  }

  /** The constant with the values of a long enumeration. The first assertion keeps the compiler from comparing them. */
  private codes(facets: LongFacets, type = facets.type): string {
    return this.local(facets, 'Codes', (name) => {
      const [, values] = facets.entries.find(([key]) => key === 'enumeration')!;
      return `const ${name} = ${this.expr(values)} as unknown[] as${this.union(arrayOf(type), Infinity)};\n`;
    });
  }

  private nameOf(spec: Spec): string {
    if (!(spec instanceof LocalType)) return this.called(spec);
    return this.local(spec, 'Code', (name) => `type ${name} =${this.union(spec.type, 0)};\n`);
  }

  private props(props: Props, room: number): string {
    const { entries, namespace } = props;
    const constant = namespace ? this.constantOf(namespace) : undefined;
    if (constant) this.namespaces.add(constant);
    if (constant && entries.length === 0) return constant;
    const items = entries.map(([key, value]) => {
      // In a literal, only a computed `__proto__` is a property.
      const name =
        key === '__proto__' ? `[${quoted(key)}]` : /^[a-z_]\w*$/i.test(key) ? key : quoted(key);
      if (props instanceof LongFacets && key === 'enumeration')
        return `${name}: ${this.codes(props)}`;
      return `${name}: ${this.expr(value, WIDTH - name.length - 8)}`;
    });
    if (namespace !== undefined)
      items.unshift(constant ? `...${constant}` : `namespace: ${quoted(namespace)}`);
    return bracketed('{', items, '}', room);
  }

  private field(
    { name, doc, decorator, type, list, optional, overrides }: FieldSpec,
    owner: Spec,
  ): string {
    const classes = specsIn(type);
    // With emitDecoratorMetadata a class that a field's type names is looked at as the field is declared.
    const early =
      this.form === 'decorators' &&
      !list &&
      classes.some((spec) => !this.exists(spec, owner)) &&
      type.filter(([part]) => part !== 'null').length === 1;
    this.usesLater ||= early;
    const room = WIDTH - name.length - 12;
    const members = this.union(type, room);
    const shown = !list
      ? early
        ? ` Later<${members.trim()}>`
        : members
      : members.includes('\n')
        ? ` (${members}\n)[]`
        : this.union(arrayOf(type), Infinity);
    const start = list ? ' = []' : overrides ? (optional ? ' = undefined' : ' = undefined!') : '';
    const declaration = `${overrides ? 'override ' : ''}${name}${optional ? '?' : start ? '' : '!'}:${shown}${start};`;
    if (this.form !== 'decorators') return comment(doc) + declaration;
    const mark = `@${this.expr(decorator)}`;
    const oneLine =
      mark.length + declaration.length < WIDTH - 2 && !(mark + declaration).includes('\n');
    return `${comment(doc)}${mark}${oneLine ? ' ' : '\n'}${declaration}`;
  }

  /** A type with the space or line break that goes before it. */
  private union(type: TypeExpr, room: number): string {
    const members = type.map((member) =>
      member
        .map((part) => {
          if (typeof part === 'string' && LIBRARY_TYPES.includes(part)) this.types.add(part);
          return typeof part === 'string' ? part : this.nameOf(part);
        })
        .join(''),
    );
    const line = members.join(' | ') || 'never';
    return line.length <= room || members.length < 2
      ? ` ${line}`
      : members.map((member) => `\n  | ${member}`).join('');
  }
}
