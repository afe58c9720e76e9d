import { chain, type Rule } from '@angular-devkit/schematics';
import { findProject } from '../find-project';
import { addHttpClient } from './add-http-client';
import { addPeers } from './add-peers';

/** `ng add request-store`. Running it again changes nothing. */
export function ngAdd(options: { project?: string }): Rule {
  return async (tree) =>
    chain([addPeers(), addHttpClient(await findProject(tree, options.project))]);
}
