// Finds the members of classes and plain objects that can share short names. Two members can, if no
// object has both, and code that repeats a few names compresses better than code in which each is new.
import ts from 'typescript';

const PRIVATE = ts.ModifierFlags.Private;

/** Visits a node and all inside it, but for the inside of one for which `visit` gives `false`. */
export function eachNode(node, visit) {
  if (visit(node) !== false) node.forEachChild((child) => void eachNode(child, visit));
}

const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;
const bindsThis = (node) =>
  ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));

/** The names by which a class declares its members, and uses them on `this`. */
function ownNames(type) {
  const names = [];
  for (const member of type.members) {
    if (member.name) names.push(member.name);
    member.forEachChild((part) =>
      eachNode(part, (node) => {
        if (ts.isPropertyAccessExpression(node) && isThis(node.expression)) names.push(node.name);
        if (ts.isVariableDeclaration(node) && isThis(node.initializer))
          for (const each of node.name.elements ?? []) names.push(each.propertyName ?? each.name);
        return !bindsThis(node);
      }),
    );
  }
  return names.filter(ts.isIdentifier);
}

function membersOf(type) {
  const parameters = type.members.find(ts.isConstructorDeclaration)?.parameters ?? [];
  const properties = parameters.filter((each) =>
    ts.isParameterPropertyDeclaration(each, each.parent),
  );
  return [...type.members, ...properties].filter(({ name }) => name && ts.isIdentifier(name));
}

/** The private members that the class names nowhere but on `this`, so that its code alone shows each use. */
function privateMembers(checker, type) {
  const isPrivate = (member) => ts.getCombinedModifierFlags(member) & PRIVATE;
  const found = new Set(
    membersOf(type)
      .filter(isPrivate)
      .map(({ name }) => name.text),
  );
  const own = new Set(ownNames(type));
  eachNode(type, (node) => {
    if (!found.has(node.text) || own.has(node)) return;
    const { parent } = node;
    const holder = ts.isBindingElement(parent) ? parent.parent : parent.expression;
    const isUse = ts.isStringLiteral(node) || (parent.propertyName ?? parent.name) === node;
    const property = isUse && holder && checker.getTypeAtLocation(holder).getProperty(node.text);
    if (property?.declarations?.some(isPrivate)) found.delete(node.text);
  });
  return found;
}

/** The classes that a class extends, nearest first. */
function ancestorsOf(checker, type) {
  const base = type.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const found = base && checker.getTypeAtLocation(base.types[0]).symbol?.valueDeclaration;
  return found && ts.isClassLike(found) ? [found, ...ancestorsOf(checker, found)] : [];
}

/**
 * Describes each class of the sources: its `file` and `name`,
 * the names of its `privates` and `others`, and its `kin`, which are the classes whose members an
 * object can have along with its own. A class that is only declared stands for that of a built-in
 * package, which has the `foreign` names too. Privates are listed only for a class that `isInternal`.
 * Each object literal and object type counts as a class with no kin.
 */
export function describeClasses(checker, sources, { foreign, isInternal }) {
  const classes = new Map();
  for (const source of sources)
    eachNode(source, (type) => {
      if (
        ts.isObjectLiteralExpression(type) ||
        ts.isInterfaceDeclaration(type) ||
        ts.isTypeLiteralNode(type)
      ) {
        const others = new Set(
          checker
            .getTypeAtLocation(type)
            .getProperties()
            .map(({ name }) => name),
        );
        classes.set(type, { privates: new Set(), others, kin: new Set() });
      }
      if (!ts.isClassLike(type)) return;
      const isTop = type.parent === source && type.name !== undefined;
      const privates = isTop && isInternal(type) ? privateMembers(checker, type) : new Set();
      const names = membersOf(type).map(({ name }) => name.text);
      if (ts.getCombinedModifierFlags(type) & ts.ModifierFlags.Ambient) names.push(...foreign);
      const others = new Set(names.filter((name) => !privates.has(name)));
      classes.set(type, {
        file: source.fileName,
        name: type.name?.text,
        privates,
        others,
        kin: new Set(),
      });
    });
  for (const type of classes.keys()) {
    const line = [type, ...ancestorsOf(checker, type)].flatMap((each) => classes.get(each) ?? []);
    for (const one of line) for (const other of line) one.kin.add(other);
  }
  return [...classes.values()];
}

/** Where the compiled code of a module names the members of one of its classes. */
export function usesIn(code, className) {
  const source = ts.createSourceFile('compiled.js', code, ts.ScriptTarget.Latest, true);
  const type = source.statements.find(
    (node) => ts.isClassDeclaration(node) && node.name.text === className,
  );
  return (type ? ownNames(type) : []).map((node) => ({
    name: node.text,
    start: node.getStart(),
    isShorthand: ts.isBindingElement(node.parent) && !node.parent.propertyName,
  }));
}
