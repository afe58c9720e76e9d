import {
  apply,
  applyTemplates,
  mergeWith,
  move,
  type Rule,
  SchematicsException,
  strings,
  url,
} from '@angular-devkit/schematics';
import { findProject } from '../find-project';
import { type DialectName, serverScript } from './dialects';

interface StoreOptions {
  readonly name: string;
  readonly url?: string;
  readonly dialect?: DialectName;
  readonly project?: string;
}

/** `ng generate request-store:store`. */
export function store(options: StoreOptions): Rule {
  return async (tree, context) => {
    checkName(options.name);
    const parts = options.name.split('/').map((part) => strings.dasherize(part));
    const name = parts[parts.length - 1];
    const { dialect } = options;
    // Django's routers end their URLs with a slash, and cannot redirect a write that lacks it.
    const collection = options.url ?? `/api/${plural(name)}${dialect === 'djangoRest' ? '/' : ''}`;
    checkUrl(collection);

    const { sourceRoot, isApplication, prefix } = await findProject(tree, options.project);
    const folder = [sourceRoot, isApplication ? 'app' : 'lib', ...parts].join('/');
    const taken = ['store.ts', 'list.ts', 'list.html', 'list.spec.ts']
      .map((ending) => `${folder}/${name}-${ending}`)
      .find((path) => tree.exists(path));
    if (taken) {
      throw new SchematicsException(`${taken} already exists. Choose another name, or remove it.`);
    }

    const type = strings.classify(name);
    const selector = [prefix, name, 'list'].filter(Boolean).join('-');
    context.logger.info(
      `To show the list, import ${type}List and add <${selector} /> to a template.`,
    );
    return mergeWith(
      apply(url('./files'), [
        applyTemplates({
          name,
          type,
          selector,
          dialect,
          server: serverScript(dialect),
          label: name.replaceAll('-', ' '),
          urlLiteral: `'${collection.replaceAll("'", "\\'")}'`,
        }),
        move(folder),
      ]),
    );
  };
}

function checkName(name: string): void {
  if (name.split('/').every((part) => /^[a-z][a-z\d]*([-_][a-z\d]+)*$/i.test(part))) return;
  throw new SchematicsException(
    `"${name}" cannot name a class and a file. Start with a letter and use letters, digits and ` +
      `dashes, as in todo or admin/user-group.`,
  );
}

function checkUrl(value: string): void {
  if (/^(\/|https?:\/\/)[^\s\\#]+$/.test(value) && URL.canParse(value, 'http://localhost')) return;
  throw new SchematicsException(
    `--url must be a path such as /api/todos or an address such as http://localhost:3000/todos, ` +
      `with no space, backslash or #, but is "${value}".`,
  );
}

function plural(name: string): string {
  if (/(ss|us|x|ch|sh)$/.test(name)) return `${name}es`;
  return name.endsWith('s') ? name : `${name.replace(/([^aeiou])y$/, '$1ie')}s`;
}
