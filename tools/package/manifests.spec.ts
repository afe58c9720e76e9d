import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const read = (path: string) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
const workspace = read('../../package.json');
const library = read('../../libs/request-store/package.json');

describe('the root package.json, which a git install reads', () => {
  it.each([
    'name',
    'version',
    'dependencies',
    'peerDependencies',
    'peerDependenciesMeta',
    'ng-add',
  ])("has the library's %s", (field) => {
    expect(library[field]).toBeDefined();
    expect(workspace[field]).toEqual(library[field]);
  });
});
