// Turns the functions of a module into arrows, which a minifier makes shorter. It cannot take this
// step itself, as it does not know that no modules of ours import each other in a circle.
import ts from 'typescript';

const some = (node, test) => test(node) || Boolean(node.forEachChild((child) => some(child, test)));

const needsFunction = (node) =>
  node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === 'arguments');

const isStatic = (member) =>
  ts.isClassStaticBlockDeclaration(member) ||
  (ts.isPropertyDeclaration(member) &&
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);

/** The functions that come before any code that could call one while the module loads. */
function unhoisted({ statements }) {
  const declared = statements.filter(
    (node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node),
  );
  const names = new Set(declared.map(({ name }) => name?.text));
  const runs = (node) => !declared.includes(node) || node.members?.some(isStatic);
  const calls = (node) =>
    runs(node) && some(node, (part) => ts.isIdentifier(part) && names.has(part.text));
  const first = statements.findIndex(calls);
  return statements.slice(0, first < 0 ? undefined : first).filter(ts.isFunctionDeclaration);
}

/** Each arrow has the name of its function, and its body is on the same lines, so source maps still hold. */
export function withArrows(code) {
  const source = ts.createSourceFile('compiled.js', code, ts.ScriptTarget.Latest, true);
  for (const node of unhoisted(source).reverse()) {
    const flags = ts.getCombinedModifierFlags(node);
    if (node.asteriskToken || flags & ts.ModifierFlags.Default || some(node, needsFunction))
      continue;
    const exported = flags & ts.ModifierFlags.Export ? 'export ' : '';
    const start = `${exported}const ${node.name.text}=${flags & ts.ModifierFlags.Async ? 'async' : ''}`;
    const parameters = code.slice(node.name.end, node.body.pos);
    const body = code.slice(node.body.pos, node.end);
    code = `${code.slice(0, node.getStart())}${start}${parameters}=>${body};${code.slice(node.end)}`;
  }
  return code;
}
