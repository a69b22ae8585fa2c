import { fileNameOf } from '../../schema/load/locations.js';

/** The parts of a query that tell a service's files apart. The others may be secrets. */
const NAMING = /^(xsd|schema|wsdl|singleWsdl)$/i;
/** Windows takes these for devices, whatever follows a dot. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

/** A name for a download that is like its URL's, is safe on every system, and is not taken. */
export function fileNameFor(
  url: URL,
  kind: 'schema' | 'wsdl',
  isTaken: (name: string) => boolean,
): string {
  const query = [...url.searchParams].filter(([key, value]) => value && NAMING.test(key));
  const stem =
    [fileNameOf(url.href).replace(/\.(xsd|wsdl)$/i, ''), ...query.map(([, value]) => value)]
      .join('-')
      .replace(/\.(xsd|wsdl)$/i, '')
      // Only these characters, so that no URL can name a path.
      .replace(/[^\w.-]+|\.{2,}/g, '-')
      .replace(/^[.-]+/, '')
      .slice(0, 80)
      .replace(/[.-]+$/, '')
      .replace(DEVICE, '$&_') || kind;
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ''}.${kind === 'wsdl' ? 'wsdl' : 'xsd'}`;
    if (!isTaken(name)) return name;
  }
}
