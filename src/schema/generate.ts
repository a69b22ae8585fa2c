import { ClassSpec } from './classes/spec.js';
import { quoted } from './classes/values.js';
import { embed } from './emit/embed.js';
import { HEADER, Modules } from './emit/modules.js';
import { bracketed } from './emit/print.js';
import { readSchemas } from './load-schema.js';
import type { SchemaOptions, SchemaPaths } from './load/gather.js';
import type { EmbeddedSchemas } from './runtime.js';

/** The options of `generateClasses`. */
export interface GenerateOptions extends SchemaOptions {
  /** Keeps only what these global elements need, each given as `local` or `{uri}local`. */
  roots?: readonly string[];
  /** What imports between the modules end in. Default `'.js'`; Jest and some bundlers want `''`. */
  importExtension?: '.js' | '.ts' | '';
}

function schemasModule({ documents, entries }: EmbeddedSchemas): string {
  // One top-level definition on a line, so that a change in a schema shows as a small diff.
  const lines = (xml: string): string => bracketed('[', xml.split(/(?=<(?:\w+:)?(?:complex|simple)Type name=)/).map(quoted), "].join('')", 0);
  const parts = [`documents: ${bracketed('[', documents.map(lines), ']', 0)}`, `entries: [${entries.join(', ')}]`];
  return `${HEADER}\n/** The schemas without their annotations, which \`context\` checks documents against. */\n${bracketed('export const schemas = {', parts, '};', 0)}\n`;
}

/** Writes TypeScript classes for XML Schemas or WSDLs. Gives the content of each file by its name. */
export async function generateClasses(paths: SchemaPaths, options: GenerateOptions = {}): Promise<Map<string, string>> {
  const roots = options.roots?.length ? options.roots : undefined;
  const { grammar, plan, entries } = await readSchemas(paths, options, roots);
  const modules = new Modules(plan, options.importExtension ?? '.js');
  const classes = plan.specs.filter((spec) => spec instanceof ClassSpec);
  const files = new Map(modules.files);
  files.set('schemas.ts', schemasModule(embed(grammar, entries, roots && plan.selection)));
  const context = [
    `${HEADER}import { schemaContext } from 'xmlbind/schema';\n${modules.imports(classes)}import { schemas } from ${quoted(modules.path('schemas'))};\n`,
    '/** Knows every class, and checks what it reads against the schemas. */',
    `export const context = schemaContext(${bracketed('[', classes.map(({ name }) => name), ']', 50)}, schemas);\n`,
  ];
  files.set('context.ts', context.join('\n'));
  const exported = [...modules.exported, 'context'];
  files.set('index.ts', HEADER + exported.map((stem) => `export * from ${quoted(modules.path(stem))};\n`).join(''));
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}
