import { SchematicTestRunner, type UnitTestTree } from '@angular-devkit/schematics/testing';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { runSpecs } from './run-specs.fixture';
import schema from './store/schema.json';

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });

const CONFIG = '/src/app/app.config.ts';
let built: string;
let runner: SchematicTestRunner;

beforeAll(() => {
  mkdirSync('tmp', { recursive: true });
  built = mkdtempSync(resolve('tmp/schematics-'));
  execFileSync(process.execPath, [join(import.meta.dirname, 'build.mjs'), built]);
  runner = new SchematicTestRunner('request-store', join(built, 'collection.json'));
});
afterAll(() => rmSync(built, { recursive: true }));

const angular = (name: string, options: object, tree?: UnitTestTree) =>
  runner.runExternalSchematic('@schematics/angular', name, options, tree);

async function newApp(options = {}, version = '^21.2.0') {
  const workspace = await angular('workspace', { name: 'demo', version: '21.2.0' });
  const tree = await angular(
    'application',
    { name: 'demo', projectRoot: '', ...options },
    workspace,
  );
  const manifest = JSON.parse(tree.readText('package.json'));
  manifest.dependencies['@angular/core'] = version;
  tree.overwrite('package.json', JSON.stringify(manifest));
  return tree;
}
const add = (tree: UnitTestTree, options = {}) => runner.runSchematic('ng-add', options, tree);
const ngrx = (tree: UnitTestTree) =>
  JSON.parse(tree.readText('package.json')).dependencies['@ngrx/signals'];
const contents = (tree: UnitTestTree) => tree.files.map((file) => [file, tree.readContent(file)]);

describe('ng add', () => {
  it.each([
    ['^21.2.0', '^21.0.0'],
    ['~22.1.3', '^22.0.0'],
  ])('installs the NgRx that fits Angular %s', async (version, range) => {
    expect(ngrx(await add(await newApp({}, version)))).toBe(range);
    expect(runner.tasks.map(({ name }) => name)).toEqual(['node-package']);
  });

  it.each([
    [CONFIG, true],
    ['/src/app/app-module.ts', false],
  ])('provides HttpClient in %s', async (file, standalone) => {
    const tree = await add(await newApp({ standalone }));
    expect(tree.readText(file)).toContain('provideHttpClient()');
  });

  it('changes and installs nothing the second time', async () => {
    const tree = await add(await newApp());
    const before = contents(tree);
    expect(contents(await add(tree))).toEqual(before);
    expect(runner.tasks).toEqual([]);
  });

  it.each([
    ['core.ts', 'export const core = [provideHttpClient(withFetch())];', false],
    ['core.ts', '// provideHttpClient()', true],
    ['core.spec.ts', 'provideHttpClient()', true],
  ])('given %s with "%s", adds a provider: %s', async (file, code, isAdded) => {
    const app = await newApp();
    app.create(`/src/app/${file}`, code);
    expect((await add(app)).readText(CONFIG).includes('provideHttpClient')).toBe(isAdded);
  });

  it('installs the peers and says what is left when it cannot read the bootstrap', async () => {
    const app = await newApp();
    app.overwrite('/src/main.ts', "import('./bootstrap');");
    const logs: string[] = [];
    runner.logger.subscribe(({ message }) => logs.push(message));
    expect(ngrx(await add(app))).toBe('^21.0.0');
    expect(logs.join()).toContain('Add provideHttpClient() to the providers of "demo"');
  });

  it('refuses an Angular that is too old', async () => {
    await expect(add(await newApp({}, '^19.0.0'))).rejects.toThrow('this workspace has ^19.0.0');
  });

  it('lists the projects when the choice is wrong or unclear', async () => {
    const tree = await angular('application', { name: 'other' }, await newApp());
    await expect(add(tree)).rejects.toThrow('Pass --project with one of: demo, other.');
    await expect(add(tree, { project: 'x' })).rejects.toThrow('There is no project "x".');
  });
});

describe('ng generate store', () => {
  const generate = async (options: object, tree?: UnitTestTree) =>
    runner.runSchematic('store', options, tree ?? (await newApp({ prefix: 'my' })));

  it('writes a store, a list and a spec, named after the entity', async () => {
    const tree = await generate({ name: 'admin/UserGroup' });
    const stem = '/src/app/admin/user-group/user-group';
    expect(tree.files.filter((file) => file.includes('admin')).sort()).toEqual(
      ['list.html', 'list.spec.ts', 'list.ts', 'store.ts'].map((end) => `${stem}-${end}`),
    );
    expect(tree.readText(`${stem}-store.ts`)).toContain('withRequestEntities<UserGroup>()');
    expect(tree.readText(`${stem}-list.ts`)).toContain("selector: 'my-user-group-list'");
  });

  it.each([
    ['todo', undefined, "'/api/todos'"],
    ['category', undefined, "'/api/categories'"],
    ['box', undefined, "'/api/boxes'"],
    [
      'todo',
      "http://localhost:3000/todos?by=o'neil&a=1",
      "'http://localhost:3000/todos?by=o\\'neil&a=1'",
    ],
  ])('gives %s with --url %s the URL %s', async (name, url, literal) => {
    const tree = await generate({ name, url });
    expect(tree.readText(`/src/app/${name}/${name}-store.ts`)).toContain(`url = ${literal};`);
  });

  it.each(['', '2do', '../todo', 'to do', 'todo/'])('refuses the name "%s"', async (name) => {
    await expect(generate({ name })).rejects.toThrow('cannot name a class and a file');
  });

  it.each(['localhost:3000/todos', '/a b', 'http://:/'])('refuses the URL "%s"', async (url) => {
    await expect(generate({ name: 'todo', url })).rejects.toThrow('--url must be');
  });

  it('pages through the dialect, if given one', async () => {
    const paged = await generate({ name: 'todo', dialect: 'laravel' });
    const store = paged.readText('/src/app/todo/todo-store.ts');
    expect(store).toContain("import { laravel, restApi } from 'request-store/http';");
    expect(store).toContain('options = { dialect: laravel, pageSize: 20 };');
    expect(store.split('restApi<Todo>(url, options)')).toHaveLength(3);
    expect(paged.readText('/src/app/todo/todo-list.html')).toContain('store.loadMore()');

    const plain = await generate({ name: 'todo' });
    expect(plain.readText('/src/app/todo/todo-store.ts')).not.toContain('options');
    expect(plain.readText('/src/app/todo/todo-list.html')).not.toContain('loadMore');
  });

  it.each([
    [undefined, '/api/todos/'],
    ['/v1/todos', '/v1/todos'],
  ])('gives djangoRest with --url %s the URL %s', async (url, expected) => {
    const tree = await generate({ name: 'todo', url, dialect: 'djangoRest' });
    expect(tree.readText('/src/app/todo/todo-store.ts')).toContain(`url = '${expected}';`);
  });

  it('lists the dialects when given another name', async () => {
    await expect(generate({ name: 'todo', dialect: 'django' })).rejects.toThrow('"djangoRest"');
  });

  it(
    'writes a spec that passes, with each dialect and with none',
    { timeout: 180_000 },
    async () => {
      let tree = await newApp();
      for (const dialect of [undefined, ...schema.properties.dialect.enum]) {
        tree = await generate({ name: `lists/${dialect ?? 'plain'}/todo`, dialect }, tree);
      }
      const report = runSpecs(tree, '/src/app/lists', join(built, 'app'));
      expect(report).toMatch(/Tests +33 passed \(33\)/);
    },
  );

  it('overwrites nothing', async () => {
    const tree = await generate({ name: 'todo' });
    await expect(generate({ name: 'todo' }, tree)).rejects.toThrow('todo-store.ts already exists');
  });
});
