import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript-eslint';
import { importRules, testFiles } from './tools/import-rules.mjs';
import { noImportCircles } from './tools/no-import-circles.mjs';

const library = 'libs/request-store';
const unpublished = [...testFiles, `${library}/{backends,bench,simulation}/**`];

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(fromRoot('tsconfig.base.json'), 'utf8')).compilerOptions;
const entryPoints = Object.fromEntries(
  Object.entries(paths).map(([name, [file]]) => [name, fromRoot(file)]),
);

const errorClass = '/^(Error|TypeError|RangeError|DOMException)$/';
const errorSubclass = `:matches(ClassDeclaration, ClassExpression)[superClass.name=${errorClass}]`;
const superCall = 'CallExpression[callee.type="Super"]';
const suffix = '/ [(]request-store[)]$/';
const namedText = `:matches(Literal[value=${suffix}], TemplateLiteral:has(> [tail=true][value.raw=${suffix}]))`;
const namedMessage = `:matches(${namedText}, BinaryExpression:has(> ${namedText}.right))`;

/** Selects each error whose message does not visibly end with the library's name. */
const unnamedErrors = [
  `:matches(NewExpression, CallExpression)[callee.name=${errorClass}]`,
  `${errorSubclass} ${superCall}`,
]
  .flatMap((call) => [
    `${call}[arguments.length=0]`,
    `${call} > .arguments:first-child:not(${namedMessage})`,
  ])
  .concat(`${errorSubclass}:not(:has(${superCall}))`);

export default defineConfig(
  globalIgnores(['**/{dist,tmp,coverage,.angular,.nx,test-results,playwright-report}/']),
  {
    files: ['**/*.{js,mjs}'],
    extends: [js.configs.recommended],
    // These files are Node scripts.
    languageOptions: {
      globals: Object.fromEntries(
        Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly']),
      ),
    },
  },
  {
    files: ['**/*.ts'],
    extends: [
      js.configs.recommended,
      typescript.configs.recommended,
      angular.configs.tsRecommended,
    ],
    processor: angular.processInlineTemplates,
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: testFiles,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@angular-eslint/prefer-on-push-component-change-detection': 'error',
    },
  },
  {
    // A type test is made of expressions and declarations that never run.
    files: ['**/*.test-d.ts'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  {
    // A schematic's error answers a command that names the package already.
    files: [`${library}/**/*.ts`],
    ignores: [...unpublished, `${library}/schematics/**`],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...unnamedErrors.map((selector) => ({
          selector,
          message: `End the error's message with " (request-store)", written out in its text.`,
        })),
      ],
    },
  },
  {
    files: [`${library}/**/*.ts`],
    ignores: unpublished,
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: { 'local/no-import-circles': ['error', entryPoints] },
  },
  importRules,
);
