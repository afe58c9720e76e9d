import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';

const root = join(import.meta.dirname, '../..');
const library = join(root, 'libs/request-store');
const read = (...path: string[]): string => readFileSync(join(...path), 'utf8');
const names = read(import.meta.dirname, 'names.txt').match(/\S+/g) as string[];

/** The files that declare what the outbox stores. */
const STORED = ['outbox/records.ts', 'outbox/storage.ts', 'list/snapshots.ts'].map(
  (path) => `src/${path}`,
);

/** Members that our own types declare, and those that something else may know by name. */
const own = new Set<string>();
const known = new Set<string>();

const isInMain = (node: ts.Node): boolean =>
  node.getSourceFile().fileName.startsWith(join(library, 'src/'));

function survey(file: ts.SourceFile, checker: ts.TypeChecker): void {
  const isMain = isInMain(file);
  // Such a file describes the store's insides with types of its own.
  const reachesIn = !isMain && file.text.includes('_requestStore');
  const use = (name: string, member: ts.Symbol | undefined): void => {
    const places = member?.declarations?.filter((node) => !ts.isIndexSignatureDeclaration(node));
    if (isMain) (places?.length && places.every(isInMain) ? own : known).add(name);
    else if (reachesIn || places?.some(isInMain)) known.add(name);
  };

  const visit = (node: ts.Node): void => {
    if (isMain && ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent))
      known.add(node.text);
    if (ts.isPropertyAccessExpression(node))
      use(node.name.text, checker.getSymbolAtLocation(node.name));
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const name = (node.propertyName ?? node.name).getText();
      const type = checker.getTypeAtLocation(node.parent).getNonNullableType();
      if (!node.dotDotDotToken) use(name, type.getProperty(name));
    }
    if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(node.parent) && node.name) {
      const name = node.name.getText();
      const member = checker.getContextualType(node.parent)?.getNonNullableType().getProperty(name);
      if (member?.declarations) use(name, member);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
}

function publicOrStored(): Set<string> {
  const members = new Set<string>();
  const visit = (node: ts.Node): void => {
    if ((ts.isTypeElement(node) || ts.isClassElement(node)) && node.name)
      members.add(node.name.getText());
    if (ts.isStringLiteral(node)) members.add(node.text);
    ts.forEachChild(node, visit);
  };
  const reports = readdirSync(join(library, 'api')).map((report) => `api/${report}`);
  for (const path of [...reports, ...STORED]) {
    const code = read(library, path).replace(/^(```|#|>).*/gm, '');
    visit(ts.createSourceFile('types.ts', code, ts.ScriptTarget.Latest, true));
  }
  return members;
}

describe('the names that the build shortens', () => {
  // Compiling the library takes seconds on a busy machine.
  beforeAll(() => {
    const { compilerOptions } = JSON.parse(read(root, 'tsconfig.base.json'));
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root);
    const entries = Object.values(options.paths ?? {}).map(([entry]) => join(root, entry));
    const program = ts.createProgram(entries, { ...options, baseUrl: root });
    for (const file of program.getSourceFiles())
      if (file.fileName.startsWith(library)) survey(file, program.getTypeChecker());
  }, 240_000);

  it('are all in use', () => {
    expect(names.filter((name) => !own.has(name))).toEqual([]);
  });

  it('never leave the main entry point, and are used as no string and on no foreign or untyped object', () => {
    expect(names.filter((name) => known.has(name))).toEqual([]);
  });

  it('are neither public nor stored', () => {
    const members = publicOrStored();
    expect(names.filter((name) => members.has(name))).toEqual([]);
  });
});
