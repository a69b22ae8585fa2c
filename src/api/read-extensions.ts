import { Recorder } from '../preserve/recorder.js';
import type { ReadExtension } from '../read/extension.js';
import type { ReadSession } from '../read/session.js';
import { misspellingCheck } from '../xml/misspelt.js';
import { featuresOf } from './extensions.js';
import type { UnmarshalOptions } from './options.js';
import { PositionRecorder } from './positions.js';

const refuseMisspelt = /* @__PURE__ */ misspellingCheck<UnmarshalOptions>([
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
]);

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
