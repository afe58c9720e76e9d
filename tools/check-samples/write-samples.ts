import { template } from '@angular-devkit/core';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { exportsOf, importsFor } from './imports';
import { readSamples, type Sample } from './read-samples';

/** A file written for a sample. Its line 1 is the page's line after `line`. */
export interface SampleFile {
  readonly path: string;
  readonly page: string;
  readonly line: number;
}

const CONTEXT = join(import.meta.dirname, 'context');
const TEMPLATES = join(import.meta.dirname, '../../libs/request-store/schematics/store/files');

const inStore = (code: string): string => `signalStore(withRequestEntities<Todo>(), ${code});`;
const FRAMES: Record<string, (code: string) => string> = {
  store: (code) => inStore(code.replace(/;\s*$/, '')),
  operations: (code) => inStore(`withEntityRequests((store, define) => ({ ${code} }))`),
  component: (code) => `@Component({ template: '' }) export class Sample { ${code} }`,
};

/** Writes a page's samples into a folder, each with what it needs to compile. */
export function writeSamples(page: string, markdown: string, folder: string): SampleFile[] {
  const origins = new Map(exportsOf(readFileSync(`${CONTEXT}.ts`, 'utf8'), CONTEXT));
  const samples = readSamples(page, markdown);
  const written: SampleFile[] = [];
  const write = (name: string, text: string, line: number): string => {
    const path = join(folder, name);
    if (written.some((file) => file.path === path)) {
      throw new Error(`${page}:${line}: the page already has a file ${name}.`);
    }
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    written.push({ path, page, line });
    return path;
  };
  const completed = (code: string): string => `${importsFor(code, origins)}${code}\nexport {};`;

  if (markdown.includes('ng generate request-store:store todo')) {
    generatedFiles().forEach(([name, text]) => write(name, text, 0));
  }
  // For a sample that imports the reader's store, and is no complete file.
  write('todo-store.ts', `export { type Todo, TodoStore } from ${JSON.stringify(CONTEXT)};`, 0);
  for (const sample of samples) {
    const { language, code, line, file } = sample;
    if (language === 'ts') {
      const text = file ? code : completed(framed(page, sample));
      const path = write(file ?? `line-${line}.ts`, text, line);
      exportsOf(code, path.replace(/\.ts$/, '')).forEach((entry) => origins.set(...entry));
    } else if (file) {
      const use = `templateUrl: './${basename(file)}'`;
      if (
        !samples.some(
          (other) => other.file === file.replace(/html$/, 'ts') && other.code.includes(use),
        )
      ) {
        throw new Error(`${page}:${line}: no component of the same name has ${use}.`);
      }
      write(file, code, line);
    } else {
      write(`line-${line}.html`, code, line);
      write(`line-${line}.ts`, completed(hostOf(sample)), line);
    }
  }
  return written;
}

function framed(page: string, { code, frame, line }: Sample): string {
  if (!frame) return code;
  if (Object.hasOwn(FRAMES, frame)) return FRAMES[frame](code);
  throw new Error(`${page}:${line}: sample-in must be one of ${Object.keys(FRAMES).join(', ')}.`);
}

function hostOf({ line, code }: Sample): string {
  const imports = code.includes('request-timeline') ? 'RequestTimeline' : '';
  return `@Component({ templateUrl: './line-${line}.html', imports: [${imports}] }) export class Host { store = inject(TodoStore); }`;
}

/** What the store schematic writes for "todo", for a page that tells its reader to run it. */
function generatedFiles(): [name: string, text: string][] {
  const values = {
    name: 'todo',
    type: 'Todo',
    label: 'todo',
    selector: 'app-todo-list',
    urlLiteral: "'/api/todos'",
    dialect: undefined,
  };
  return readdirSync(TEMPLATES)
    .filter((name) => !name.includes('.spec.'))
    .map((name) => [
      `src/app/todo/${name.replace('__name__', 'todo').replace('.template', '')}`,
      template(readFileSync(join(TEMPLATES, name), 'utf8'))(values),
    ]);
}
