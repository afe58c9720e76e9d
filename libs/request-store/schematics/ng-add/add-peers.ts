import { chain, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { addDependency } from '@schematics/angular/utility';
import { peerDependencies } from '../../package.json';

type Ranges = Record<string, string | undefined>;

/** Adds each peer that the workspace lacks. NgRx's major version follows Angular's. */
export function addPeers(): Rule {
  return (tree) => {
    const manifest = tree.readJson('package.json') as Record<string, Ranges | undefined>;
    const declared = { ...manifest['devDependencies'], ...manifest['dependencies'] };
    // A range such as "latest" or "catalog:" names no version, so the installed one comes first.
    const installed = 'node_modules/@angular/core/package.json';
    const angular = tree.exists(installed)
      ? (tree.readJson(installed) as Ranges)['version']
      : declared['@angular/core'];
    const range = `^${angular?.match(/\d+/)?.[0]}.0.0`;
    const supported = peerDependencies['@angular/core'];
    if (!supported.split(' || ').includes(range)) {
      throw new SchematicsException(
        `request-store needs @angular/core ${supported}, but this workspace has ` +
          `${angular ?? 'none'}. Install a supported version, then run ng add again.`,
      );
    }
    return chain(
      Object.entries(peerDependencies)
        .filter(([name]) => !declared[name])
        .map(([name, own]) => addDependency(name, /^@(angular|ngrx)\//.test(name) ? range : own)),
    );
  };
}
