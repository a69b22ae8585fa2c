import type { XmlContext } from '../api/context.js';
import type { InputOptions } from '../xml/options.js';
import { parseSaxStream } from '../xml/pipeline/sax.js';
import { InputFile, note } from './io.js';
import { contextOf, type ModelFlags } from './model.js';
import type { ReadFlags } from './read-flags.js';
import { reading } from './report.js';

export interface CheckFlags extends ModelFlags, ReadFlags {
  strict?: boolean;
  quiet?: boolean;
}

/** A schema checks all of a document whatever is bound, so a path that matches nothing keeps the memory flat. */
function validate(context: XmlContext, file: InputFile, options: InputOptions): Promise<unknown> {
  const onWarning: InputOptions['onWarning'] = (warning) =>
    warning.code === 'PATH_NOT_MATCHED' || options.onWarning!(warning);
  return context
    .unmarshalEach(file.open(), {
      ...options,
      onWarning,
      path: '{xmlbind:none}none',
      collectErrors: true,
    })
    .next();
}

/** Binds the root element, or with `fragment` each of them. */
async function bind(context: XmlContext, file: InputFile, given: InputOptions): Promise<unknown> {
  const options = { ...given, collectErrors: true };
  if (!options.fragment) return context.unmarshalStream(file.open(), options);
  const roots = context.unmarshalEach(file.open(), { ...options, path: '*' });
  while (!(await roots.next()).done);
}

function verdict(problems: number, repairs: number, hasModel: boolean): string {
  const counted = (count: number, what: string): string =>
    `${count} ${what}${count === 1 ? '' : 's'}`;
  if (problems > 0) return counted(problems, 'problem');
  const good = hasModel ? 'valid' : 'well-formed';
  return repairs > 0 ? `${good} after ${counted(repairs, 'repair')}` : good;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const context = await contextOf(flags);
  let code = 0;
  for (const path of paths.length > 0 ? paths : ['-']) {
    const file = new InputFile(path);
    const read = (given: InputOptions): Promise<unknown> => {
      const options = { ...given, strict: flags.strict };
      if (!context) return parseSaxStream(file.open(), {}, options);
      return (flags.schema ? validate : bind)(context, file, options);
    };
    try {
      let repairs = 0;
      const count = await reading(file, flags, read, () => repairs++);
      if (count > 0) code = Math.max(code, 1);
      if (!flags.quiet) console.log(`${file.name}: ${verdict(count, repairs, Boolean(context))}`);
    } catch (error) {
      // One file that cannot be opened should not hide the verdicts on the others.
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      note(`${file.name}: ${(error as Error).message}`);
      code = 2;
    }
  }
  return code;
}
