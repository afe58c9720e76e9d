import ts from 'typescript';

/** For each name, the module to import it from. */
export type Origins = ReadonlyMap<string, string>;

const parse = (code: string): ts.SourceFile =>
  ts.createSourceFile('', code, ts.ScriptTarget.Latest);

/**
 * What a module exports. A name that it only passes on keeps its own package, because Angular
 * knows a decorator by the package it is imported from.
 */
export function exportsOf(code: string, path: string): [name: string, origin: string][] {
  return parse(code).statements.flatMap((statement): [string, string][] => {
    if (ts.isExportDeclaration(statement)) {
      const origin = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text ?? path;
      const { elements = [] } = (statement.exportClause ?? {}) as Partial<ts.NamedExports>;
      return elements.map(({ name }) => [name.text, origin]);
    }
    const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : [];
    const isExported = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
    return isExported ? declaredBy(statement).map((name) => [name, path]) : [];
  });
}

/** One line that imports the known names which the code mentions and does not declare. */
export function importsFor(code: string, origins: Origins): string {
  const declared = new Set(parse(code).statements.flatMap(declaredBy));
  return [...new Set(code.match(/[\w$]+/g))]
    .filter((name) => origins.has(name) && !declared.has(name))
    .map((name) => `import { ${name} } from ${JSON.stringify(origins.get(name))}; `)
    .join('');
}

function declaredBy(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredBy);
  if (ts.isImportDeclaration(node)) {
    const bindings = node.importClause?.namedBindings;
    return bindings && ts.isNamedImports(bindings) ? bindings.elements.flatMap(declaredBy) : [];
  }
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  if (!name || ts.isExpressionStatement(node)) return [];
  if (ts.isIdentifier(name)) return [name.text];
  return ts.isObjectBindingPattern(name) ? name.elements.flatMap(declaredBy) : [];
}
