// Finds the property names that only our own code can see. A name is shortened everywhere or
// nowhere, so one use that could be seen from outside keeps it. Each rule here finds one kind of such use.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';
import { describeClasses, eachNode } from './class-members.mjs';

/** The language itself asks objects for these. */
const PROTOCOLS = 'constructor toString valueOf toJSON then next return throw done value length';
const OPAQUE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;

function placeOf(node) {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${relative('.', file.fileName)}:${line + 1}`;
}

class Survey {
  /** The names that our classes and types declare. */
  declared = new Set();
  /** The names that must stay, each with the first reason found. */
  kept = new Map();
  /** Each property name in the source, and in the packages that are built in. */
  seen = new Set();
  /** The names that an object may have, or be asked for, though the class or literal that made it lacks them. */
  loose = new Set();
  /** The names that the classes of built-in packages use on `this`. */
  foreign = new Set();
  /** Each word in the declarations that users reach. */
  publicWords = new Set();
  #exposed = new Set();
  #published = new Set();

  constructor(program, sources, scope) {
    this.scope = scope;
    this.checker = program.getTypeChecker();
    this.sources = new Set(sources);
  }

  keep(name, why, node) {
    if (!this.kept.has(name)) this.kept.set(name, node ? `${why} (${placeOf(node)})` : why);
  }

  declare(node) {
    if (!node.name || !ts.isIdentifier(node.name)) return;
    this.seen.add(node.name.text);
    if (node.questionToken || node.parent.properties?.some(ts.isSpreadAssignment))
      this.loose.add(node.name.text);
    const { fileName } = node.getSourceFile();
    if (this.scope.keeps(fileName)) this.keep(node.name.text, 'a framework may look for it', node);
    else if (this.scope.shortens(fileName)) this.declared.add(node.name.text);
  }

  isOurs(symbol) {
    const ours = (node) => this.sources.has(node.getSourceFile());
    return symbol?.declarations?.length > 0 && symbol.declarations.every(ours);
  }

  /** The members of a union or an intersection, or what a type parameter stands for. */
  partsOf(type) {
    const known = this.checker.getBaseConstraintOfType(type) ?? type;
    return known.isUnionOrIntersection()
      ? known.types.flatMap((part) => this.partsOf(part))
      : [known];
  }

  /** Whether a type says nothing of the names in an object, as `unknown` and `Record<string, T>` do. */
  isOpaque(type) {
    return this.partsOf(type).some((part) => part.flags & OPAQUE || part.getStringIndexType());
  }

  /** Keeps each name in a declaration that users reach, and in those that it mentions. */
  publish(symbol) {
    if (!symbol || this.#published.has(symbol)) return;
    this.#published.add(symbol);
    if (symbol.flags & ts.SymbolFlags.Alias) this.publish(this.checker.getAliasedSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module)
      for (const exported of this.checker.getExportsOfModule(symbol)) this.publish(exported);
    for (const declaration of symbol.declarations ?? []) {
      const { fileName } = declaration.getSourceFile();
      if (ts.isSourceFile(declaration) || relative('.', fileName).includes('node_modules'))
        continue;
      eachNode(declaration, (node) => {
        if (!ts.isIdentifier(node) || ts.isParameter(node.parent)) return;
        this.keep(node.text, 'it is in the public types', node);
        this.publicWords.add(node.text);
        this.publish(this.checker.getSymbolAtLocation(node));
      });
    }
  }

  /**
   * Keeps the names in plain data, to any depth. Instances are passed as `object` to be the keys of
   * maps and the like, and nothing can make one from outside, so their names count only if `listed`.
   * The tag `@sealed` says the same of an interface.
   */
  expose(type, why, node, listed = false) {
    for (const part of this.partsOf(type)) {
      if (!(part.flags & ts.TypeFlags.Object)) continue;
      if (part.symbol && isSealed(part.symbol) && !listed) continue;
      if (this.#exposed.has(part)) continue;
      this.#exposed.add(part);
      const inner = [part.getStringIndexType()];
      if (part.objectFlags & ts.ObjectFlags.Reference)
        inner.push(...this.checker.getTypeArguments(part));
      for (const property of part.getProperties().filter((each) => this.isOurs(each))) {
        this.keep(property.name, why, node);
        inner.push(this.checker.getTypeOfSymbol(property));
      }
      for (const held of inner) if (held) this.expose(held, why, node);
    }
  }

  /** Keeps the names of a type, but not those inside its values, which keep their types. */
  keepOwn(type, why, node) {
    for (const property of this.partsOf(type).flatMap((part) => part.getProperties()))
      if (this.isOurs(property)) this.keep(property.name, why, node);
  }

  /** Checks that a name, used on a type, means a property that we declare. A computed one has no text. */
  use(name, type, node) {
    if (name === undefined) return;
    this.seen.add(name);
    const found = type ? this.partsOf(type).flatMap((part) => part.getProperty(name) ?? []) : [];
    if (found.some(({ flags }) => flags & ts.SymbolFlags.Optional)) this.loose.add(name);
    if (found.length === 0) this.keep(name, 'no type declares it', node);
    else if (!found.every((each) => this.isOurs(each)))
      this.keep(name, "it belongs to the platform's or a package's type", node);
  }

  /** Checks a value of one type that is taken for another. */
  convert(from, to, node) {
    if (from === to) return;
    if (this.isOpaque(to)) this.expose(from, 'its object is passed on with no type', node);
    if (this.isOpaque(from)) this.expose(to, 'its object arrives with no type', node);
    for (const part of [...this.partsOf(from), ...this.partsOf(to)]) {
      if (!(part.flags & ts.TypeFlags.Object) || this.isOurs(part.symbol)) continue;
      const other = this.partsOf(from).includes(part) ? to : from;
      for (const ours of this.partsOf(other).flatMap((each) => each.getProperties()))
        if (this.isOurs(ours) && part.getProperty(ours.name)) this.use(ours.name, part, node);
    }
  }

  /** An assertion may claim that an object of someone else's has more than its type says. */
  assert(from, to, node) {
    this.convert(from, to, node);
    const isForeign = (part) => part.flags & ts.TypeFlags.Object && !this.isOurs(part.symbol);
    if (this.partsOf(from).some((part) => isForeign(part) && !this.checker.isArrayLikeType(part)))
      this.expose(to, "it is asserted of someone else's object", node);
  }

  /** Inside a function, a `T extends object` is as good as no type. */
  call(node) {
    const { checker } = this;
    const parameters = checker.getResolvedSignature(node)?.declaration?.parameters ?? [];
    for (const [i, argument] of node.arguments.entries()) {
      if (!parameters[i] || !this.sources.has(parameters[i].getSourceFile())) continue;
      const declared = checker.getTypeAtLocation(parameters[i]);
      if (declared.isTypeParameter() && declared.getConstraint() && this.isOpaque(declared))
        this.expose(checker.getTypeAtLocation(argument), 'a generic function gets it', node);
    }
  }

  /** Of a package that is built in, takes only the names that it uses on `this` alone. */
  takeIn(source, ourWords) {
    const why = `${source.fileName} uses it`;
    eachNode(source, (node) => {
      const name = node.name?.text;
      const onThis = ts.isClassElement(node) || node.expression?.kind === ts.SyntaxKind.ThisKeyword;
      const isProperty =
        ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node) || onThis;
      if (isProperty) this.seen.add(name);
      if (onThis) for (const names of [this.declared, this.foreign]) names.add(name);
      else if (isProperty) this.keep(name, why);
      else if (ts.isBindingElement(node)) {
        const key = (node.propertyName ?? node.name).text;
        const fromThis = node.parent.parent.initializer?.kind === ts.SyntaxKind.ThisKeyword;
        if (!fromThis && ourWords.has(key)) this.keep(key, why);
      }
    });
  }

  /** Looks at one node of our source. */
  visit(node) {
    const { checker } = this;
    const { parent } = node;
    const typeOf = (at) => checker.getTypeAtLocation(at);
    const list = (object) => this.expose(typeOf(object), 'its keys are listed', node, true);

    if (ts.isPropertyAccessExpression(node))
      this.use(node.name.text, typeOf(node.expression), node);
    else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent)) {
      if (!node.dotDotDotToken)
        this.use((node.propertyName ?? node.name).text, typeOf(parent), node);
    } else if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(parent)) {
      this.declare(node);
      this.use(node.name?.text, expectedOf(checker, parent) ?? typeOf(parent), node);
    } else if (ts.isClassElement(node) || ts.isTypeElement(node) || isParameterProperty(node)) {
      if (!node.name || !ts.isIdentifier(node.name)) return;
      this.declare(node);
      const owner = ts.isParameter(node) ? parent.parent : parent;
      for (const base of owner.heritageClauses?.flatMap((clause) => clause.types) ?? [])
        if (typeOf(base).getProperty(node.name.text)) this.use(node.name.text, typeOf(base), node);
    } else if (ts.isElementAccessExpression(node)) {
      const key = typeOf(node.argumentExpression);
      for (const part of this.partsOf(key)) {
        if (part.isStringLiteral()) this.keep(part.value, 'its key is computed', node);
        else if (part.flags & ts.TypeFlags.StringLike)
          this.keepOwn(typeOf(node.expression), 'its key is computed', node);
      }
    } else if (ts.isForInStatement(node)) list(node.expression);
    else if (ts.isCallExpression(node) && listsKeys(node)) list(node.arguments[0]);
    // The keys that it is given become names in XML.
    else if (ts.isCallExpression(node) && node.expression.getText() === 'decorateLater')
      list(node.arguments[1].body);
    else if (ts.isTypePredicateNode(node) && node.type)
      this.expose(typeOf(node.type), 'a guard looks for it', node);

    if (isCopied(node) || isClaimedOfLiteral(node))
      for (const part of this.partsOf(typeOf(node)))
        for (const { name } of part.getProperties()) this.loose.add(name);
    if (ts.isPropertyAccessExpression(node) && isAsserted(node.expression))
      this.loose.add(node.name.text);
    if (ts.isAsExpression(node)) this.assert(typeOf(node.expression), typeOf(node), node);
    if (ts.isCallExpression(node)) this.call(node);
    if (ts.isExpression(node) && !ts.isPartOfTypeNode(node)) {
      const expected = expectedOf(checker, node);
      if (expected) this.convert(typeOf(node), expected, node);
    }
  }
}

/** The type that an expression must fit. A pattern or `Object.freeze` leaves it its own. */
function expectedOf(checker, node) {
  const { parent } = node;
  if (ts.isCallExpression(parent) && parent.expression.getText() === 'Object.freeze')
    return node === parent.expression ? undefined : checker.getContextualType(parent);
  const type = checker.getContextualType(node);
  return type?.pattern ? undefined : type;
}

const isSealed = (symbol) =>
  symbol.flags & ts.SymbolFlags.Class ||
  symbol.getJsDocTags().some(({ name }) => name === 'sealed');
const isParameterProperty = (node) => ts.isParameterPropertyDeclaration(node, node.parent);
const isCopied = (node) =>
  ts.isExpression(node) &&
  (ts.isSpreadAssignment(node.parent) ||
    (ts.isCallExpression(node.parent) && node.parent.expression.getText() === 'Object.assign'));
const isAsserted = (node) =>
  ts.isParenthesizedExpression(node) && ts.isAsExpression(node.expression);
const isClaimedOfLiteral = (node) =>
  ts.isAsExpression(node) && ts.isObjectLiteralExpression(node.expression);
const listsKeys = (call) =>
  /^(Object\.(keys|entries)|Reflect\.ownKeys|JSON\.stringify)$/.test(call.expression.getText());

/**
 * Gives the names that are `internal`, the reason for each that is `kept`, and all that are `taken`.
 * It also describes the `classes`, and gives the names that are `loose`, as they are not tied to any.
 * - `project` is a tsconfig.json, and `declarations` are the .d.ts files of its entry points.
 * - `compiled` is the JavaScript that is to be shortened.
 * - Only names that the `core` folders declare are worth shortening.
 * - The `adapters` folders hand objects to code that has no types, so their names all stay.
 * - `builtIn` is the JavaScript of the packages that the build takes in.
 */
export function findInternalNames({ project, declarations, compiled, core, adapters, builtIn }) {
  const { config } = ts.readConfigFile(project, ts.sys.readFile);
  const folder = dirname(resolve(project));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const entries = declarations.map((file) => resolve(file));
  const program = ts.createProgram([...fileNames, ...entries], options);
  const sources = fileNames.map((file) => program.getSourceFile(file));
  const within = (folders) => (file) => folders.some((at) => !relative(at, file).startsWith('..'));
  const survey = new Survey(program, sources, { shortens: within(core), keeps: within(adapters) });

  for (const name of PROTOCOLS.split(' ')) survey.keep(name, 'the language uses it');
  // The compiler makes strings too, of the names of decorated fields and of the members of an enum.
  for (const file of compiled)
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/["']([\w$]+)(?=["'])/g))
      survey.keep(name, `it is also a string (${file})`);
  for (const file of entries)
    survey.publish(survey.checker.getSymbolAtLocation(program.getSourceFile(file)));
  for (const source of sources) eachNode(source, (node) => survey.visit(node));
  const ourText = new Set(sources.flatMap(({ text }) => text.match(/[\w$]+/g) ?? []));
  for (const file of builtIn) {
    const source = ts.createSourceFile(
      file,
      readFileSync(file, 'utf8'),
      ts.ScriptTarget.Latest,
      true,
    );
    survey.takeIn(source, ourText);
  }

  const { declared, kept, loose, foreign, checker } = survey;
  const internal = new Set([...declared].filter((name) => name && !kept.has(name)));
  // A user's subclass could have a field of the same short name as a private one.
  const isInternal = (type) =>
    survey.scope.shortens(type.getSourceFile().fileName) && !survey.publicWords.has(type.name.text);
  const classes = describeClasses(checker, sources, { foreign, isInternal });
  return { internal, kept, loose, classes, taken: survey.seen };
}
