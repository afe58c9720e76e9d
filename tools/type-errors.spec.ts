import { resolve } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';

const PRELUDE = `
import { inject } from '@angular/core';
import { signalStore, withProps, withState } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { withReduxDevtools } from 'request-store/devtools';
import { type Observable, of } from 'rxjs';
interface Todo { id: number; title: string }
declare class Api { list: (query: string) => Observable<Todo[]> }
`;
const ADD_ENTITIES = 'Add withRequestEntities<YourEntity>() before this feature.';

const list = (option: string) => `signalStore(
  withRequestEntities<Todo>(),
  withListRequest((store, api = inject(Api)) => ({
    timeout: 1,
    ${option}
  })),
);`;
const operation = (option: string) => `signalStore(
  withRequestEntities<Todo>(),
  withEntityRequests((store, define) => ({
    finish: define.action({
      request: ({ id }) => of(id),
      ${option}
    }),
  })),
);`;

/** Each program has one error, on the line marked `// here`, with these words. */
const MISTAKES: [name: string, program: string, words: string][] = [
  [
    'a list without rows',
    `signalStore(
      { providedIn: 'root' },
      withListRequest((store, api = inject(Api)) => ({ request: api.list })), // here
    );`,
    ADD_ENTITIES,
  ],
  [
    'operations before the rows',
    `signalStore(
      withState({ filter: '' }),
      withEntityRequests((store, define) => ({ // here
        delete: define.delete({ request: ({ id }) => of(id) }),
      })),
      withRequestEntities<Todo>(),
    );`,
    ADD_ENTITIES,
  ],
  [
    'devtools without rows',
    `signalStore(
      withReduxDevtools('Todos'), // here
    );`,
    ADD_ENTITIES,
  ],
  [
    'two kinds of entity',
    `signalStore( // here
      withRequestEntities<Todo>(),
      withRequestEntities<{ id: string }>(),
    );`,
    'Use two stores.',
  ],
  [
    'a wrong field in an option of the rows',
    `signalStore(
      withRequestEntities<Todo>({
        version: (todo) => todo.revision, // here
      }),
    );`,
    "'revision' does not exist",
  ],
  ['a misspelt list option', list('request: api.list,\nstalTime: 1, // here'), 'no such option'],
  [
    'a misspelt list option beside an inferred one',
    list(
      'request: (query: string) => api.list(query),\nskip: (query) => !query.length,\nstalTime: 1, // here',
    ),
    'no such option',
  ],
  [
    'a wrong field of the query',
    `signalStore(
      withRequestEntities<Todo>(),
      withProps(() => ({ api: inject(Api) })),
      withListRequest(({ api }) => ({
        request: api.list,
        skip: (query) => !query.size, // here
      })),
    );`,
    "'size' does not exist",
  ],
  [
    "a skip that took the query of the store's api, beside another request",
    `declare const byYear: (query: number) => Observable<Todo[]>;
    signalStore(
      withRequestEntities<Todo>(),
      withProps(() => ({ api: inject(Api) })),
      withListRequest((store) => ({
        request: byYear,
        skip: (query) => !query.length, // here
      })),
    );`,
    "'number' is not assignable to type 'string'",
  ],
  ['a wrong strategy', list("request: api.list,\nstrategy: 'swich', // here"), 'swich'],
  ['a list of other entities', list("request: () => of([{ id: 1, titel: '' }]), // here"), 'titel'],
  ['a misspelt option of an operation', operation('debounse: 1, // here'), 'debounse'],
  ['a wrong optimistic field', operation("optimistic: () => ({ titel: '' }), // here"), 'titel'],
];

describe('a compile error', () => {
  const fileOf = (name: string) => resolve('tools', `${name}.ts`);
  const files = new Map(MISTAKES.map(([name, code]) => [fileOf(name), PRELUDE + code]));
  let program: ts.Program;

  beforeAll(() => {
    const { config } = ts.readConfigFile('tsconfig.base.json', ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent({ ...config, files: [] }, ts.sys, resolve());
    const host = ts.createCompilerHost(options);
    host.readFile = (file) => files.get(resolve(file)) ?? ts.sys.readFile(file);
    program = ts.createProgram([...files.keys()], options, host);
    program.getTypeChecker();
  }, 120_000);

  it.each(MISTAKES)('points at %s', { timeout: 60_000 }, (name, _, words) => {
    const file = program.getSourceFile(fileOf(name)) as ts.SourceFile;
    const errors = program.getSemanticDiagnostics(file).map(({ start = 0, messageText }) => ({
      line: file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
      text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
    expect(errors).toEqual([
      { line: expect.stringContaining('// here'), text: expect.stringContaining(words) },
    ]);
  });
});
