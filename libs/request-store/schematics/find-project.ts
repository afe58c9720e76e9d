import { SchematicsException, type Tree } from '@angular-devkit/schematics';
import { type ProjectDefinition, readWorkspace } from '@schematics/angular/utility';

export interface Project {
  readonly name: string;
  readonly sourceRoot: string;
  readonly prefix: string;
  readonly isApplication: boolean;
}

/** The project of that name, or else the workspace's only project or only application. */
export async function findProject(tree: Tree, name: string | undefined): Promise<Project> {
  if (!tree.exists('angular.json')) {
    throw new SchematicsException('There is no angular.json. Run this in an Angular workspace.');
  }
  const all = [...(await readWorkspace(tree)).projects].map((entry) => toProject(...entry));
  const matches = all.filter((project) =>
    name ? project.name === name : all.length === 1 || project.isApplication,
  );
  if (matches.length === 1) return matches[0];

  const cause = name ? `There is no project "${name}".` : 'It is not clear which project is meant.';
  const fix = all.length
    ? `Pass --project with one of: ${all.map((project) => project.name).join(', ')}.`
    : 'Make one with "ng generate application".';
  throw new SchematicsException(`${cause} ${fix}`);
}

function toProject(name: string, definition: ProjectDefinition): Project {
  return {
    name,
    sourceRoot: definition.sourceRoot ?? `${definition.root}/src`,
    prefix: definition.prefix ?? 'app',
    isApplication: definition.extensions['projectType'] === 'application',
  };
}
