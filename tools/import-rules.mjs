const library = 'libs/request-store';

/** Files that are never published. */
export const testFiles = ['**/*.spec.ts', '**/*.test-d.ts', '**/*.fixture.ts', '**/test-setup*.ts'];

/** @typedef {{ regex: string, message: string, allowImportNames?: string[] }} Restriction */

/** @type {(...packages: string[]) => Restriction} */
const onlyPackages = (...packages) => ({
  regex: `^(?!\\.|(${packages.join('|')})$)`,
  message: `This entry point may import only ${packages.join(', ')}.`,
});

/** @type {(...folders: string[]) => Restriction} */
const noEntryFolders = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})(/|$)`,
  message: 'Reach another entry point by its package name, such as request-store/rx.',
});

const oneWay = 'Imports point one way: store → features → calls → answers → rows.';

/** @type {(...folders: string[]) => Restriction} */
const onlyLayers = (...folders) => ({
  regex: `^\\.\\./(?!(${folders.join('|')})/)`,
  message: oneWay,
});

const noFeatures = {
  regex: `^\\.\\./(?!(rows|answers|calls|operations)/)`,
  message: `${oneWay} Features meet only at the core's seams.`,
};

const noFixtures = { regex: '\\.(fixture|spec)$', message: 'Only tests may import test files.' };

const noFrameworks = {
  regex: '^[^.]',
  message: 'Row transitions are pure: they import no Angular, RxJS or other package.',
};

const onlyValueFunctions = {
  ...noFrameworks,
  allowImportNames: ['ɵcopy', 'ɵequal', 'ɵsameFields'],
};

const main = [
  onlyPackages(
    'request-store/rx',
    'rxjs',
    '@angular/core',
    '@angular/core/primitives/signals',
    '@angular/core/rxjs-interop',
    '@ngrx/signals',
    '@ngrx/signals/events',
    '@ngrx/signals/rxjs-interop',
  ),
  noEntryFolders('rx', 'http'),
];
const rows = [...main, onlyLayers('rows')];

/** @type {(files: string[], restrictions: Restriction[]) => import('eslint').Linter.Config} */
const restrict = (files, restrictions) => ({
  files: files.map((file) => `${library}/${file}`),
  ignores: testFiles,
  rules: { 'no-restricted-imports': ['error', { patterns: [...restrictions, noFixtures] }] },
});

/** What each part of the workspace may import. A later entry replaces an earlier one for its files. */
export const importRules = [
  restrict(['rx/**/*.ts'], [onlyPackages('rxjs'), noEntryFolders('src', 'http')]),
  restrict(
    ['http/**/*.ts'],
    [
      onlyPackages('request-store/rx', 'rxjs', '@angular/core', '@angular/common/http'),
      noEntryFolders('src', 'rx'),
    ],
  ),
  restrict(
    ['testing/**/*.ts'],
    [onlyPackages('request-store/rx', 'rxjs'), noEntryFolders('src', 'rx', 'http')],
  ),
  restrict(
    ['devtools/**/*.ts'],
    [
      onlyPackages('request-store', 'rxjs', '@angular/core', '@ngrx/signals'),
      noEntryFolders('src', 'rx', 'http'),
    ],
  ),
  restrict(
    ['forms/**/*.ts'],
    [
      onlyPackages(
        'request-store',
        'request-store/http',
        'request-store/rx',
        'rxjs',
        '@angular/core',
        '@angular/forms',
      ),
      noEntryFolders('src', 'rx', 'http'),
    ],
  ),
  restrict(
    ['forms/edit/**/*.ts'],
    [
      onlyPackages('request-store', 'request-store/http', 'request-store/rx', '@angular/core'),
      { regex: '^\\.\\./', message: 'The model of an edit knows none of the bindings above it.' },
    ],
  ),
  restrict(
    ['signal-forms/**/*.ts'],
    [
      onlyPackages(
        'request-store/forms',
        'request-store/rx',
        '@angular/core',
        '@angular/forms/signals',
      ),
      noEntryFolders('src', 'rx', 'http', 'forms'),
    ],
  ),
  restrict(
    ['offline/**/*.ts'],
    [
      onlyPackages('request-store', 'request-store/rx', '@angular/core', '@ngrx/signals'),
      noEntryFolders('src', 'rx', 'http'),
    ],
  ),
  restrict(['src/**/*.ts'], main),
  restrict(['src/*/**/*.ts'], [...main, noFeatures]),
  restrict(['src/store/**/*.ts'], main),
  restrict(['src/calls/**/*.ts'], [...main, onlyLayers('answers', 'rows')]),
  restrict(['src/answers/**/*.ts'], [...rows, onlyPackages('request-store/rx')]),
  restrict(['src/rows/**/*.ts'], rows),
  restrict(['src/rows/!(row|table|revision).ts'], [...rows, noFrameworks]),
  restrict(['src/rows/values.ts'], [...rows, onlyValueFunctions]),
  restrict(['rx/by-value.ts'], [noFrameworks, noEntryFolders('src', 'http')]),
  {
    files: ['apps/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '(^|/)libs/', message: 'Import request-store as its users do.' }] },
      ],
    },
  },
];
