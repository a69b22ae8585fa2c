import ts from 'typescript';

function namesIn(statement) {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.map(({ name }) => `const ${name.text}`);
  }
  const name = statement.name?.text;
  if (!name) return [];
  const base = statement.heritageClauses?.[0].types[0].expression.text;
  return [
    `${ts.SyntaxKind[statement.kind]} ${name}${base ? ` extends ${base}` : ''}`,
    ...(statement.members ?? []).map((member) => `${name}.${member.name?.text}`),
  ];
}

const isExported = ({ modifiers }: ts.Statement & { modifiers?: ts.Modifier[] }) =>
  modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);

/** For each file, the names that it exports, with those of their fields and methods. */
export function exportedNames(files) {
  return Object.fromEntries(
    [...files].map(([file, text]) => {
      const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
      return [file, statements.filter(isExported).flatMap(namesIn).sort()];
    }),
  );
}
