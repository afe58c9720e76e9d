import { callRule, type DirEntry, type Rule } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import { lastValueFrom } from 'rxjs';
import type { Project } from '../find-project';

const COMMENTS = /^\s*\/\*[\s\S]*?\*\/|(^|\s)\/\/.*$/gm;
const IMPORTS = /^import\s[^'"]*['"].*$/gm;

/** Adds `provideHttpClient()` to an application whose source provides no HttpClient. */
export function addHttpClient(project: Project): Rule {
  return async (tree, context) => {
    if (!project.isApplication || providesHttpClient(tree.getDir(project.sourceRoot))) return;
    const rule = addRootProvider(
      project.name,
      ({ code, external }) => code`${external('provideHttpClient', '@angular/common/http')}()`,
    );
    try {
      await lastValueFrom(callRule(rule, tree, context));
    } catch (error) {
      // An app with an unusual bootstrap should still get its peers.
      context.logger.warn(
        `Add provideHttpClient() to the providers of "${project.name}" yourself. ` +
          `They could not be edited: ${(error as Error).message}`,
      );
    }
  };
}

function providesHttpClient(folder: DirEntry): boolean {
  const sources = folder.subfiles.filter((name) => /(?<!\.spec|\.test|\.stories)\.ts$/.test(name));
  return (
    sources.some((name) => {
      const code = String(folder.file(name)?.content).replace(COMMENTS, '').replace(IMPORTS, '');
      return /\bprovideHttpClient\s*\(|\bHttpClientModule\b/.test(code);
    }) || folder.subdirs.some((name) => providesHttpClient(folder.dir(name)))
  );
}
