import { Recorder } from '../preserve/recorder.js';
import type { ReadExtension } from '../read/extension.js';
import type { ReadSession } from '../read/session.js';
import { misspellingCheck } from '../xml/misspelt.js';
import { INPUT_OPTIONS } from '../xml/options.js';
import { featuresOf } from './extensions.js';
import type { UnmarshalOptions } from './options.js';
import { PositionRecorder } from './positions.js';

const BIND_OPTIONS: readonly (keyof UnmarshalOptions)[] = [
  'unknown',
  'invalid',
  'collectErrors',
  'positions',
  'userContext',
  'ignoreCase',
  'ignoreNamespaces',
  'namespaceAliases',
  'rootName',
  'preserve',
];
const refuseMisspelt = /* @__PURE__ */ misspellingCheck<UnmarshalOptions>(BIND_OPTIONS);

/** The names of all the options of `unmarshal`, for those who take them beside the options of writing. */
export function readingOptions(): string[] {
  return [...INPUT_OPTIONS, ...BIND_OPTIONS];
}

/** The extensions that a session's options and context ask for. The last one sees the document first. */
export function readExtensions(session: ReadSession): ReadExtension[] {
  const options: UnmarshalOptions = session.options;
  refuseMisspelt(options);
  const extensions: ReadExtension[] = [];
  if (options.positions === true) extensions.push(new PositionRecorder(session.cursor));
  if (options.preserve === true && session.purpose === 'document')
    extensions.push(new Recorder(session.cursor, options));
  if (session.purpose === 'data') return extensions;
  for (const feature of featuresOf(session.registry, options))
    if (feature.read) extensions.push(feature.read(session));
  return extensions;
}
