// Reads a configuration and checks all that can be checked without the schemas.
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { timeZoneOf } from '../../values/time-zone.js';
import { describe, reasonOf } from '../../xml/errors.js';
import { TAKEN_STEMS } from '../emit/modules.js';
import type { GenerateConfig } from './config.js';
import { ConfigError, nearest, shown, showPath, type Fail } from './faults.js';
import { asSpelled, faultInName } from './identifiers.js';
import { JsonFile } from './json.js';

/** A configuration whose form is right. */
export interface Config extends GenerateConfig {
  readonly fail: Fail;
}

/** Checks one value. It calls `refuse` with the reason, and with the keys below it that lead to the mistake. */
type Check = (value: unknown, refuse: (reason: string, ...keys: string[]) => never) => void;

function text(faultIn: (text: string) => string | undefined = () => undefined): Check {
  return (value, refuse) => {
    if (typeof value !== 'string') return refuse(`expected a string, found ${describe(value)}`);
    const fault = faultIn(value);
    if (fault) refuse(`${shown(value)} ${fault}`);
  };
}

function oneOf(...allowed: unknown[]): Check {
  const list = allowed.map((each) => JSON.stringify(each)).join(' or ');
  return (value, refuse) => {
    if (!allowed.includes(value)) refuse(`expected ${list}, found ${describe(value)}`);
  };
}

/** An object with any keys. */
function mapOf(checkFor: (key: string) => Check): Check {
  return (value, refuse) => {
    if (Object.prototype.toString.call(value) !== '[object Object]')
      refuse(`expected an object, found ${describe(value)}`);
    for (const [key, each] of Object.entries(value as object))
      checkFor(key)(each, (reason, ...keys) => refuse(reason, key, ...keys));
  };
}

/** An object with these keys. */
function record(checks: Record<string, Check>, required: readonly string[] = []): Check {
  const checkKeys = mapOf((key) => (value, refuse) => {
    if (!Object.hasOwn(checks, key))
      refuse(`there is no such setting${nearest(key, Object.keys(checks))}`);
    if (value !== undefined) checks[key]!(value, refuse);
  });
  return (value, refuse) => {
    checkKeys(value, refuse);
    for (const key of required)
      if ((value as Record<string, unknown>)[key] === undefined) refuse(`it needs ${shown(key)}`);
  };
}

function faultInStem(stem: string): string | undefined {
  if (!/^[a-z\d][\w-]{0,99}$/i.test(stem))
    return 'is no name for a module. Use up to 100 ASCII letters, digits, - and _, with no folder and no ending';
  return TAKEN_STEMS.includes(stem.toLowerCase()) || /^(com|lpt)\d$/i.test(stem)
    ? 'is the name of another generated file, or one that Windows refuses'
    : undefined;
}

const timeZone: Check = (value, refuse) => {
  try {
    timeZoneOf(value);
  } catch (error) {
    refuse(reasonOf(error));
  }
};

const flag = oneOf(true, false);
const DATE = record({ type: oneOf('Date'), timeZone, truncate: flag }, ['type']);
const CONVERTER = record(
  {
    converter: text((name) => {
      const plain = name.replace(/\$|^_+/g, 'x');
      return asSpelled(plain) === plain ? undefined : 'is no name of an export';
    }),
    from: text((from) => (from === '' ? 'is no module' : undefined)),
  },
  ['converter', 'from'],
);

const mapping: Check = (value, refuse) => {
  if (typeof value !== 'object' || value === null) return text()(value, refuse);
  ('converter' in value || 'from' in value ? CONVERTER : DATE)(value, refuse);
};

const CONFIG = record({
  $schema: text(),
  types: mapOf(() => mapping),
  classes: mapOf(() => text(faultInName)),
  fields: mapOf(() => text(faultInName)),
  modules: mapOf(() => text(faultInStem)),
  keepSpelling: oneOf(true, false, 'classes', 'fields'),
  separateModules: flag,
  xsdVersion: oneOf('1.0', '1.1'),
});

function checked(value: unknown, fail: Fail): Config {
  CONFIG(value, (reason, ...keys) => fail(keys, reason));
  return { ...(value as GenerateConfig), fail };
}

async function textOf(file: string): Promise<string> {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(await readFile(file));
  } catch (error) {
    throw new ConfigError(`The configuration ${file} cannot be read: ${reasonOf(error)}`);
  }
}

/** The configuration in a JSON file, or in an object. */
export async function readConfig(source: GenerateConfig | string | URL): Promise<Config> {
  if (typeof source !== 'string' && !(source instanceof URL)) {
    return checked(source, (path, reason) => {
      throw new ConfigError(`config${path.length > 0 ? '.' : ''}${showPath(path)}: ${reason}`);
    });
  }
  const file = typeof source === 'string' ? source : fileURLToPath(source);
  const json = new JsonFile(file, await textOf(file));
  return checked(json.value, (path, reason) => {
    const where = showPath(path) || 'The configuration';
    throw new ConfigError(`${where}: ${reason}`, file, json.placeOf(path));
  });
}
