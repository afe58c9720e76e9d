// Compares the built package's types with the checked-in reports. --update rewrites the reports.
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildOutput, type EntryPoint, entryPointsOf, root } from './built-package';

const { values } = parseArgs({
  options: {
    update: { type: 'boolean', default: false },
    package: { type: 'string', default: buildOutput },
  },
});
const directory = resolve(values.package);
const reportFolder = join(root, 'libs/request-store/api');
const entryPoints = entryPointsOf(directory);
const silent = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };

function extract({ name, types }: EntryPoint): boolean {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(directory, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: {
            target: 'ES2022',
            module: 'preserve',
            moduleResolution: 'bundler',
            strict: true,
            skipLibCheck: true,
            types: [],
          },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder,
        reportTempFolder: join(root, 'tmp/api'),
        // A type that is not exported still shapes the signatures that mention it.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: silent,
        tsdocMessageReporting: silent,
      },
    },
  });
  return Extractor.invoke(config, { localBuild: values.update, printApiReportDiff: true })
    .succeeded;
}

mkdirSync(reportFolder, { recursive: true });
const failed = entryPoints.filter((entry) => !extract(entry)).map(({ specifier }) => specifier);
for (const report of readdirSync(reportFolder)) {
  if (entryPoints.some(({ name }) => report === `${name}.api.md`)) continue;
  if (values.update) rmSync(join(reportFolder, report));
  else failed.push(`${report} (no such entry point)`);
}

if (failed.length > 0) {
  console.error(`The API and its report disagree: ${failed.join(', ')}.`);
  console.error('If the change is meant, run "npm run api:update" and commit the reports.');
  process.exitCode = 1;
} else {
  console.log(`The reports of ${entryPoints.length} entry points are up to date.`);
}
