// Writes api/*.api.md, a report of each entry point's public API. With --check it fails if one is out of date.
import { mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const check = process.argv.includes('--check');
mkdirSync('api', { recursive: true });

for (const [subpath, entry] of Object.entries(exports)) {
  if (typeof entry === 'string') continue;
  const name = subpath === '.' ? 'xmlbind' : subpath.slice(2);
  const quiet = { logLevel: 'none', addToApiReportFile: false };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: resolve('package.json'),
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry.require.types,
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            lib: ['es2023', 'dom'],
            module: 'node16',
            types: ['node'],
            skipLibCheck: true,
          },
          files: [entry.require.types],
        },
      },
      newlineKind: 'lf',
      // The types that public ones mention are part of what programs depend on, named or not.
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'api',
        reportTempFolder: 'out/api',
        includeForgottenExports: name === 'xmlbind',
      },
      messages: {
        extractorMessageReporting: { default: quiet },
        tsdocMessageReporting: { default: quiet },
      },
    },
  });
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: !check,
    messageCallback: (message) => (message.handled = message.logLevel !== 'error'),
  });
  if (errorCount === 0 && !(check && apiReportChanged)) continue;
  console.error(
    `The API of ${name} is not as api/${name}.api.md says. If that is meant, run: npm run api`,
  );
  process.exitCode = 1;
}
