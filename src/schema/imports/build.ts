import { XmlError, type XmlWarning } from '../../xml/errors.js';
import { Warnings } from '../../xml/warnings.js';
import { ConfigError } from '../config/faults.js';
import {
  Gatherer,
  type Download,
  type Gathered,
  type SchemaOptions,
  type SchemaPaths,
} from '../load/gather.js';
import { shown } from '../load/locations.js';
import { gapsOf } from './gaps.js';
import { missingError, unusedReason } from './report.js';
import { Search } from './search.js';

/** What the command line adds to the loading of schemas. */
export interface LoadHooks {
  readonly download?: Download;
  /** Told of each file that stands in for a missing link. */
  readonly onFound?: (file: string, namespace: string) => void;
}

interface BuildOptions extends LoadHooks {
  /** Global elements that the user asks for. */
  readonly roots?: readonly string[];
  /** Whether to look for the elements of a WSDL's messages even if the build can do without them. */
  readonly wantsMessages?: boolean;
}

type Outcome<T> = { warnings: XmlWarning[] } & ({ value: T } | { error: XmlError });

/**
 * Reads schemas and builds something from them. Files that stand in for missing links are looked
 * for only if the build fails without them, as more schemas would mean more classes, and other names.
 */
export async function buildFrom<T>(
  paths: SchemaPaths,
  options: SchemaOptions,
  build: (gathered: Gathered, warnings: Warnings) => T,
  { roots = [], wantsMessages, download, onFound }: BuildOptions,
): Promise<T> {
  const gatherer = new Gatherer(options, download);
  await gatherer.gather(paths);
  const search = new Search(gatherer, roots, onFound);
  const attempt = (): Outcome<T> => {
    const warnings: XmlWarning[] = [];
    const held = new Warnings((warning) => warnings.push(warning));
    const gaps = gapsOf(gatherer, roots);
    // A WSDL's own import is always needed: nothing shows which services it would have added.
    if (gaps.some(({ link }) => link.kind === 'wsdl'))
      return { warnings, error: missingError(gaps, search.remarks) };
    try {
      const value = build(gatherer, held);
      for (const { link } of gaps) {
        const reason = unusedReason(link, search.remarks.get(link));
        held.warn('INVALID_SCHEMA', `${shown(link.from)}: ${reason}`, link.at);
      }
      return { warnings, value };
    } catch (error) {
      if (!(error instanceof XmlError) || error instanceof ConfigError) throw error;
      const explained = gaps.some(({ wanted }) => wanted.size > 0);
      return { warnings, error: explained ? missingError(gaps, search.remarks, error) : error };
    }
  };

  let outcome = attempt();
  if ('error' in outcome) {
    if (await search.run()) outcome = attempt();
  } else if (wantsMessages && gatherer.wsdls.length > 0) {
    try {
      const fuller = (await search.run()) ? attempt() : outcome;
      if ('error' in fuller) throw fuller.error;
      outcome = fuller;
    } catch (error) {
      // What loads without a file must not fail because of it.
      if (!(error instanceof XmlError)) throw error;
      const reason = `A schema that lies beside the WSDL is left out. ${error.message}`;
      outcome.warnings.push({ code: 'INVALID_SCHEMA', reason, message: reason });
    }
  }
  const warnings = new Warnings(options.onWarning);
  for (const warning of outcome.warnings) warnings.warn(warning.code, warning.reason, warning);
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}
