import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { printable, XmlError, XmlModelError } from '../xml/errors.js';
import { check } from './check.js';
import { convert } from './convert.js';
import { InputFile, note, UsageError } from './io.js';
import { printProblems } from './report.js';
import { generate, infer, schema } from './write-code.js';

const EXIT_CODES = `
Exit codes:
  0  done
  1  a document has problems
  2  the command could not do its work: wrong arguments, a missing file or a wrong schema`;

function repeated(flags: string, description: string): Option {
  return new Option(flags, `${description}; may be repeated`).argParser(
    (value, earlier: string[] | undefined) => [...(earlier ?? []), value],
  );
}

function threadCount(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 999.');
}

const catalog = (): Option =>
  repeated('--catalog <file>', 'an XML catalog that maps imports to local files');
const xsdVersion = (): Option =>
  new Option(
    '--xsd-version <version>',
    'the version of XML Schema (default: 1.0, unless the schema needs 1.1)',
  ).choices(['1.0', '1.1']);
const decorators = (): Option =>
  new Option('--decorators', 'use decorators (default, unless they would not run in the project)');
const noDecorators = (): Option =>
  new Option('--no-decorators', 'use decorate(), which needs no support from a compiler');

function withInput(command: Command): Command {
  return command
    .option('--encoding <name>', 'the encoding of the input, if it says none or a wrong one')
    .addOption(
      new Option(
        '--malformed <policy>',
        'repair faults such as a bare "&", with a warning or in silence',
      ).choices(['error', 'warn', 'ignore']),
    )
    .option('--html-entities', 'know the entities of HTML, such as &nbsp;')
    .option('--dtd <file>', 'a DTD to take entities and attribute defaults from')
    .option('--fragment', 'read a run of elements, or of whole documents');
}

function withModel(command: Command): Command {
  return withInput(command)
    .addOption(repeated('-s, --schema <xsd>', 'an XML Schema or a WSDL'))
    .addOption(catalog())
    .addOption(xsdVersion().conflicts('classes'))
    .addOption(
      new Option(
        '-c, --classes <module>',
        'a module that exports annotated classes or a context',
      ).conflicts('schema'),
    );
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join('')}${EXIT_CODES}`;
}

function build(argv: readonly string[], done: (code: number) => void): Command {
  const { version } = JSON.parse(
    readFileSync(join(__dirname, '../../../package.json'), 'utf8'),
  ) as { version: string };
  const act =
    <A, F>(action: (argument: A, flags: F) => Promise<number>) =>
    async (argument: A, flags: F): Promise<void> =>
      done(await action(argument, flags));
  const program = new Command('xmlbind')
    .description('XML data binding for TypeScript')
    .version(version)
    .exitOverride()
    .configureOutput({
      // Commander repeats a wrong argument, which may be a file name from a wildcard.
      outputError: (text, write) =>
        write(
          argv.every((each) => printable(each) === each) ? text : `${printable(text.trimEnd())}\n`,
        ),
    })
    .showHelpAfterError('Add --help to see the options and examples.')
    .addHelpText(
      'after',
      examples(
        'xmlbind generate order.xsd --out src/order',
        'xmlbind check order.xml --schema order.xsd',
        'xmlbind convert --help',
      ),
    );

  program
    .command('generate')
    .description(
      'write TypeScript classes for XML Schemas, and a client and server interface for a WSDL',
    )
    .argument('<schema...>', 'XSD or WSDL files, or with --download their URLs')
    .requiredOption('-o, --out <dir>', 'the folder to write to')
    .addOption(
      repeated('-r, --root <element>', 'keep only what this element needs, as name or {uri}name'),
    )
    .option('--config <file>', 'a JSON file that maps types, and names classes, fields and modules')
    .addOption(catalog())
    .addOption(xsdVersion())
    .option(
      '--download <dir>',
      'save what is given or imported by URL in this folder, with a catalog',
    )
    .addOption(decorators())
    .addOption(noDecorators())
    .addOption(
      new Option(
        '--import-extension <ending>',
        'what imports between the modules end in (default: what runs in the project, or js)',
      ).choices(['js', 'ts', 'none']),
    )
    .addHelpText(
      'after',
      examples(
        'xmlbind generate UBL-Invoice-2.1.xsd --root Invoice --out src/ubl',
        'xmlbind generate service.wsdl --out src/service',
        'xmlbind generate order.xsd --config xmlbind.json --out src/order',
        'xmlbind generate invoice.xsd xmldsig-core-schema.xsd --out src/invoice',
        'xmlbind generate "https://example.com/shop?wsdl" --download schemas --out src/shop',
      ),
    )
    .action(act(generate));

  withInput(program.command('infer'))
    .description('write TypeScript classes that read the given documents')
    .argument('[sample...]', 'XML files; standard input if none')
    .option(
      '-o, --out <path>',
      'a .ts file, or a folder for an index.ts (default: standard output)',
    )
    .addOption(decorators())
    .addOption(noDecorators())
    .addHelpText('after', examples('xmlbind infer feeds/*.xml --out src/feed.ts'))
    .action(act(infer));

  withModel(program.command('convert'))
    .description('convert XML to JSON, or JSON back to XML; with no model, give --to')
    .argument('[file]', 'XML or JSON, gzipped or not', '-')
    .addOption(
      new Option('-t, --to <format>', 'default: json for XML, xml for JSON').choices([
        'json',
        'ndjson',
        'xml',
      ]),
    )
    .option('-p, --path <path>', 'stream the elements on this path, in constant memory')
    .option('-j, --jobs <count>', 'convert the elements of --path in so many threads', threadCount)
    .option('-r, --root <element>', 'the root element of JSON that has no "$name"')
    .option('-o, --out <file>', 'default: standard output')
    .addHelpText(
      'after',
      examples(
        'xmlbind convert order.xml --to json',
        'xmlbind convert order.xml --schema order.xsd --to json > order.json',
        'xmlbind convert order.json --schema order.xsd --to xml',
        'xmlbind convert export.xml.gz --classes dist/model.js --path orders/order --to ndjson',
        'xmlbind convert export.xml --path orders/order --to ndjson --jobs 4 --out orders.ndjson',
      ),
    )
    .action(act(convert));

  withModel(program.command('check'))
    .description('list every problem in documents, with its place')
    .argument('[file...]', 'XML files, gzipped or not; standard input if none')
    .option('--strict', 'refuse harmless faults too, such as blank lines before the declaration')
    .option('-q, --quiet', 'print only problems')
    .addHelpText(
      'after',
      examples('xmlbind check inbox/*.xml --schema order.xsd', 'cat feed.xml | xmlbind check'),
    )
    .action(act(check));

  program
    .command('schema')
    .description('write XML Schema for annotated classes')
    .argument('<module>', 'a module that exports annotated classes or a context')
    .option(
      '-o, --out <path>',
      'an .xsd file, or a folder, which several namespaces need (default: standard output)',
    )
    .addHelpText(
      'after',
      examples(
        'xmlbind schema dist/model.js > model.xsd',
        'xmlbind schema src/model.ts --out schemas',
      ),
    )
    .action(act(schema));
  return program;
}

/** Runs the command line, and gives its exit code. */
export async function run(argv: readonly string[]): Promise<number> {
  let code = 0;
  try {
    await build(argv, (result) => (code = result)).parseAsync(argv);
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (error instanceof XmlModelError && error.file)
      await printProblems(new InputFile(error.file), [error]);
    // The only line breaks left in such a message are its own.
    else if (error instanceof XmlError) console.error(`xmlbind: ${error.message}`);
    else if (error instanceof UsageError || (error as NodeJS.ErrnoException).syscall)
      note(`xmlbind: ${(error as Error).message}`);
    else inspect(error).split('\n').forEach(note);
    return 2;
  }
}
