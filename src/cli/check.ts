import type { XmlContext } from '../api/context.js';
import type { InputOptions } from '../xml/options.js';
import { parseSaxStream } from '../xml/pipeline/sax.js';
import { InputFile, note } from './io.js';
import { contextOf, type ModelFlags } from './model.js';
import { reading, type ReadFlags } from './report.js';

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

export async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const context = await contextOf(flags);
  let code = 0;
  for (const path of paths.length > 0 ? paths : ['-']) {
    const file = new InputFile(path);
    const read = (given: InputOptions): Promise<unknown> => {
      const options = { ...given, strict: flags.strict };
      if (!context) return parseSaxStream(file.open(), {}, options);
      return flags.schema
        ? validate(context, file, options)
        : context.unmarshalStream(file.open(), { ...options, collectErrors: true });
    };
    try {
      const count = await reading(file, flags, read);
      if (count > 0) code = Math.max(code, 1);
      if (!flags.quiet)
        console.log(
          `${file.name}: ${count === 0 ? (context ? 'valid' : 'well-formed') : `${count} ${count === 1 ? 'problem' : 'problems'}`}`,
        );
    } catch (error) {
      // One file that cannot be opened should not hide the verdicts on the others.
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      note(`${file.name}: ${(error as Error).message}`);
      code = 2;
    }
  }
  return code;
}
