import { describe, XmlError, XmlModelError, type XmlWarning } from '../../xml/errors.js';
import { Warnings } from '../../xml/warnings.js';
import { ConfigError } from '../config/faults.js';
import { Catalog } from '../load/catalog.js';
import {
  Gatherer,
  type Download,
  type Gathered,
  type SchemaOptions,
  type SchemaPaths,
} from '../load/gather.js';
import { shown, urlOf } from '../load/locations.js';
import type { XsdVersion } from '../load/syntax.js';
import { isAsmxSchema } from '../wsdl/data-sets.js';
import { isBuiltIn, mended } from '../wsdl/mend.js';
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

type Build<T> = (gathered: Gathered, warnings: Warnings) => T;

function versionsToTry({ xsdVersion }: SchemaOptions): XsdVersion[] {
  if (xsdVersion === undefined) return ['1.0', '1.1'];
  if (xsdVersion === '1.0' || xsdVersion === '1.1') return [xsdVersion];
  const reason = `xsdVersion must be '1.0' or '1.1', but it is ${describe(xsdVersion)}`;
  throw new XmlModelError('INVALID_SCHEMA', reason);
}

/** The user's function may do slow work, so a second reading gets the answers of the first. */
function askingOnce(resolve: SchemaOptions['resolve']): SchemaOptions['resolve'] {
  if (!resolve) return undefined;
  const answers = new Map<string, ReturnType<typeof resolve>>();
  return (request) => {
    const key = JSON.stringify(request);
    if (!answers.has(key)) answers.set(key, resolve(request));
    return answers.get(key);
  };
}

/**
 * Reads schemas and builds something from them. The versions differ in what they make of the same
 * schema, so 1.1 is applied only if it is asked for, or if the build fails as 1.0.
 */
export async function buildFrom<T>(
  paths: SchemaPaths,
  options: SchemaOptions,
  build: Build<T>,
  hooks: BuildOptions,
): Promise<T> {
  const catalog = new Catalog();
  for (const file of [options.catalog ?? []].flat()) await catalog.add(urlOf(file));
  const resolve = askingOnce(options.resolve?.bind(options));
  let outcome!: Outcome<T>;
  let found: [file: string, namespace: string][] = [];
  for (const version of versionsToTry(options)) {
    const gatherer = new Gatherer({ resolve }, version, catalog, hooks.download);
    found = [];
    try {
      await gatherer.gather(paths);
      outcome = await outcomeOf(gatherer, build, {
        ...hooks,
        onFound: (...each) => found.push(each),
      });
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      outcome = { warnings: [], error };
    }
    if (!('error' in outcome) || outcome.error instanceof ConfigError) break;
  }
  for (const each of found) hooks.onFound?.(...each);
  const warnings = new Warnings(options.onWarning);
  for (const warning of outcome.warnings) warnings.warn(warning.code, warning.reason, warning);
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}

/**
 * Files that stand in for missing links are looked for only if the build fails without them, as
 * more schemas would mean more classes, and other names.
 */
async function outcomeOf<T>(
  gatherer: Gatherer,
  build: Build<T>,
  { roots = [], wantsMessages, onFound }: BuildOptions,
): Promise<Outcome<T>> {
  const search = new Search(gatherer, roots, onFound);
  const { wsdls, version } = gatherer;
  const attempt = (lastTry = false): Outcome<T> => {
    const warnings: XmlWarning[] = [];
    const held = new Warnings((warning) => warnings.push(warning));
    const gaps = gapsOf(gatherer, roots).filter(
      ({ namespace }) => wsdls.length === 0 || !isBuiltIn(namespace),
    );
    // A WSDL's own import is needed unless it is plainly a schema: nothing shows which services it would have added.
    if (gaps.some(({ link }) => link.kind === 'wsdl' && !isAsmxSchema(link.location)))
      return { warnings, error: missingError(gaps, search.remarks) };
    try {
      const value = build(
        lastTry
          ? { entries: mended(gatherer.entries, version), wsdls, version, lastTry }
          : gatherer,
        held,
      );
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
    // Only now, so that schemas that load as they stand keep their classes.
    if ('error' in outcome && wsdls.length > 0) outcome = attempt(true);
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
  return outcome;
}
