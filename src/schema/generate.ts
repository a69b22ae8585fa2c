import type { Warnings } from '../xml/warnings.js';
import { camelCase, Names } from './classes/naming.js';
import { planClasses } from './classes/plan.js';
import { quoted } from './classes/values.js';
import type { GenerateConfig } from './config/config.js';
import { checkStems } from './config/name-modules.js';
import { planConfigured } from './config/passes.js';
import { readConfig, type Config } from './config/read.js';
import {
  checkVersionsDiffer,
  exportNameOf,
  inFixedOrder,
  nameServices,
} from './config/versions.js';
import { embed } from './emit/embed.js';
import { formOf } from './emit/form.js';
import { printInitRules, type InitRulesCode } from './emit/init-rules.js';
import { HEADER, Modules } from './emit/modules.js';
import { bracketed, type Form } from './emit/print.js';
import { servicesModule } from './emit/services.js';
import { Grammar } from './grammar/grammar.js';
import { xpathOf } from './grammar/tests.js';
import { buildFrom, type LoadHooks } from './imports/build.js';
import type { Gathered, SchemaOptions, SchemaPaths } from './load/gather.js';
import type { EmbeddedSchemas } from './runtime.js';
import { describeServices } from './wsdl/describe.js';
import { elementsOf } from './wsdl/services.js';

/** The options of `generateClasses`. */
export interface GenerateOptions extends SchemaOptions {
  /** Keeps only what these global elements need, each given as `local` or `{uri}local`. */
  roots?: readonly string[];
  /** What imports between the modules end in. Default `'.js'`; Jest and some bundlers want `''`. */
  importExtension?: '.js' | '.ts' | '';
  /**
   * `false` binds the classes with calls, in syntax that needs only its types erased. By default they
   * have decorators, unless they have more than 1,000 fields in all.
   */
  decorators?: boolean;
  /** The types and names to use in place of the usual ones, or the path of a JSON file that has them. */
  config?: GenerateConfig | string | URL;
}

function schemasModule({ documents, entries, xsdVersion }: EmbeddedSchemas): string {
  // One top-level definition on a line, so that a change in a schema shows as a small diff.
  const lines = (xml: string): string =>
    bracketed(
      '[',
      xml.split(/(?=<(?:\w+:)?(?:complex|simple)Type name=)/).map(quoted),
      "].join('')",
      0,
    );
  const parts = [
    `documents: ${bracketed('[', documents.map(lines), ']', 0)}`,
    `entries: [${entries.join(', ')}]`,
    ...(xsdVersion ? [`xsdVersion: ${quoted(xsdVersion)}`] : []),
  ];
  return `${HEADER}\n/** The schemas without their annotations, which \`context\` checks documents against. */\n${bracketed('export const schemas = {', parts, '};', 0)}\n`;
}

function contextModule(modules: Modules, rules: InitRulesCode, hasXPath: boolean): string {
  const names = new Names();
  const imported = modules.exported.map(
    (stem) => [names.take(`${camelCase(stem)}Module`), stem] as const,
  );
  const imports = imported.map(
    ([name, stem]) => `import * as ${name} from ${quoted(modules.path(stem))};\n`,
  );
  return [
    `${HEADER}${rules.imports}import { schemaContext } from 'xmlbind/schema';`,
    ...(hasXPath ? ["import { xpath } from 'xmlbind/xpath';"] : []),
    `${imports.join('')}import { schemas } from ${quoted(modules.path('schemas'))};\n`,
    '/** Knows every class, and checks what it reads against the schemas. */',
    `export const context = schemaContext(${bracketed(
      '[',
      imported.map(([name]) => name),
      ']',
      50,
    )}, ${hasXPath ? '{ ...schemas, xpath }' : 'schemas'});\n${rules.body}`,
  ].join('\n');
}

/** With `names`, the modules of classes are exported whole, each under a name that is taken from them. */
function indexModule(modules: Modules, others: readonly string[], names?: Names): string {
  const line = (stem: string, name?: string): string =>
    `export * ${name ? `as ${name} ` : ''}from ${quoted(modules.path(stem))};\n`;
  const classes = modules.exported.map((stem) => line(stem, names && exportNameOf(stem, names)));
  return [HEADER, ...classes, ...others.map((stem) => line(stem))].join('');
}

function filesOf(
  gathered: Gathered,
  warnings: Warnings,
  options: GenerateOptions,
  config: Config | undefined,
  onForm: GenerateHooks['onForm'],
): Map<string, string> {
  const separate = config?.separateModules === true;
  const ordered = separate ? { ...gathered, ...inFixedOrder(gathered) } : gathered;
  if (separate) checkVersionsDiffer(ordered, config);
  const { services, entries } = describeServices(ordered, warnings, !!options.roots?.length);
  const sent = elementsOf(services).map(({ namespace, local }) => `{${namespace}}${local}`);
  const roots = options.roots?.length ? [...options.roots, ...sent] : undefined;
  const grammar = new Grammar(entries, gathered.version);
  const plan = config ? planConfigured(grammar, roots, config) : planClasses(grammar, roots);
  const form = formOf(plan, options.decorators);
  onForm?.(form);
  const modules = new Modules(plan, options.importExtension ?? '.js', form);
  if (config) checkStems(plan, modules, config);
  const files = new Map(modules.files);
  files.set('schemas.ts', schemasModule(embed(grammar, entries, roots && plan.selection)));
  files.set(
    'context.ts',
    contextModule(modules, printInitRules(plan, modules), xpathOf(grammar.table) !== undefined),
  );
  const named = separate ? nameServices(services, plan.stems!) : services;
  if (services.length > 0) files.set('services.ts', servicesModule(named, plan, modules, ordered));
  const others = ['context', ...(services.length > 0 ? ['services'] : [])];
  files.set('index.ts', indexModule(modules, others, separate ? plan.names : undefined));
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What the command line adds to generating. */
export interface GenerateHooks extends LoadHooks {
  /** Makes further checks of the configuration, before any schema is read. */
  readonly checkConfig?: (config: Config) => void;
  /** Is told how the classes are bound. */
  readonly onForm?: (form: Form) => void;
}

/** `generateClasses`, with what only the command line gives it. */
export async function generateWith(
  { checkConfig, onForm, ...hooks }: GenerateHooks,
  paths: SchemaPaths,
  options: GenerateOptions,
): Promise<Map<string, string>> {
  const config = options.config === undefined ? undefined : await readConfig(options.config);
  if (config) checkConfig?.(config);
  return buildFrom(
    paths,
    { ...options, xsdVersion: options.xsdVersion ?? config?.xsdVersion },
    (gathered, warnings) => filesOf(gathered, warnings, options, config, onForm),
    {
      ...hooks,
      roots: options.roots,
    },
  );
}

/** Writes TypeScript classes for XML Schemas or WSDLs. Gives the content of each file by its name. */
export function generateClasses(
  paths: SchemaPaths,
  options: GenerateOptions = {},
): Promise<Map<string, string>> {
  return generateWith({}, paths, options);
}
