import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type SubjectKey, subjectNames } from './subjects/names';

export interface Options<Name> {
  readonly measures: readonly Name[];
  readonly subjects: readonly SubjectKey[];
  /** A build to measure in place of a new one. */
  readonly directory?: string;
  readonly profile: boolean;
  readonly write: boolean;
}

/** The names asked for, or all of them if none is. */
function choose<Name extends string>(kind: string, known: Name[], asked: string[] = []): Name[] {
  const wrong = asked.find((name) => !known.includes(name as Name));
  if (wrong !== undefined) throw new Error(`"${wrong}" is no ${kind}. Use ${known.join(', ')}.`);
  return known.filter((name) => !asked.length || asked.includes(name));
}

export function readOptions<Name extends string>(measures: Name[]): Options<Name> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      package: { type: 'string' },
      subjects: { type: 'string' },
      profile: { type: 'boolean', default: false },
      write: { type: 'boolean', default: false },
    },
  });
  const { subjects, profile, write } = values;
  if (write && (subjects || profile))
    throw new Error('--write needs every subject at full speed. Drop --subjects and --profile.');
  const directory = values.package && resolve(process.env['INIT_CWD'] ?? '.', values.package);
  if (directory && !existsSync(resolve(directory, 'fesm2022/request-store.mjs')))
    throw new Error(
      `${directory} is no build of request-store. Give a folder like dist/request-store.`,
    );
  return {
    measures: choose('measure', measures, positionals),
    subjects: choose('subject', Object.keys(subjectNames) as SubjectKey[], subjects?.split(',')),
    directory: directory || undefined,
    profile,
    write,
  };
}
