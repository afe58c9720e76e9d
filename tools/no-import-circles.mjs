import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

/** @typedef {Record<string, string>} Aliases */

/** @type {Map<string, { text: string, imports: typescript.FileReference[] }>} */
const scanned = new Map();

/**
 * The imports and re-exports of a file that lead to source files, those of types included.
 *
 * @type {(file: string, text: string, aliases: Aliases) => { target: string, position: number }[]}
 */
function importsOf(file, text, aliases) {
  let scan = scanned.get(file);
  if (scan?.text !== text) {
    scan = { text, imports: typescript.preProcessFile(text).importedFiles };
    scanned.set(file, scan);
  }
  return scan.imports.flatMap(({ fileName, pos }) => {
    const target = fileName.startsWith('.')
      ? sourceAt(resolve(dirname(file), fileName))
      : aliases[fileName];
    return target ? [{ target, position: pos }] : [];
  });
}

/** @type {(path: string) => string | undefined} */
function sourceAt(path) {
  return [`${path.replace(/\.[jt]s$/, '')}.ts`, resolve(path, 'index.ts')].find(existsSync);
}

/**
 * The files on the shortest way of imports from `start` to `goal`, both included.
 *
 * @type {(start: string, goal: string, targetsOf: (file: string) => string[]) => string[] | undefined}
 */
function findWay(start, goal, targetsOf) {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways) {
    if (file === goal) return way;
    for (const target of targetsOf(file)) {
      if (!ways.has(target)) ways.set(target, [...way, target]);
    }
  }
  return undefined;
}

/**
 * Refuses an import that leads back to its own file. An import of types counts, since it ties two
 * files together for a reader as much as any other. The option maps package names to their files.
 *
 * @type {import('eslint').Rule.RuleModule}
 */
export const noImportCircles = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', additionalProperties: { type: 'string' } }],
    messages: { circle: 'Imports run in a circle: {{ way }}. Move what they share to a new file.' },
  },
  create: (context) => ({
    Program() {
      const { physicalFilename: file, sourceCode, options } = context;
      const [aliases = {}] = options;
      /** @type {Map<string, string[]>} */
      const targets = new Map();
      /** @type {(other: string) => string[]} */
      const targetsOf = (other) => {
        const found =
          targets.get(other) ??
          importsOf(other, readFileSync(other, 'utf8'), aliases).map(({ target }) => target);
        targets.set(other, found);
        return found;
      };

      for (const { target, position } of importsOf(file, sourceCode.text, aliases)) {
        const way = findWay(target, file, targetsOf);
        if (!way) continue;
        context.report({
          loc: sourceCode.getLocFromIndex(position),
          messageId: 'circle',
          data: { way: [file, ...way].map((step) => relative(dirname(file), step)).join(' → ') },
        });
      }
    },
  }),
};
