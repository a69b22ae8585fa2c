import { quote, XmlSyntaxError } from '../errors.js';
import type { XmlDoctypeEvent } from '../events.js';
import { isNCName } from '../names.js';
import { parseTop } from '../tree.js';

export function refuse(reason: string): never {
  throw new XmlSyntaxError('MALFORMED', reason);
}

export function commentMarkup(text: string): string {
  if (text.includes('--') || text.endsWith('-')) {
    refuse(`A comment cannot hold "--" or end with "-": ${quote(text)}`);
  }
  return `<!--${text}-->`;
}

export function instructionMarkup(target: string, data: string): string {
  if (!isNCName(target) || target.toLowerCase() === 'xml') {
    const reason = `${quote(target)} cannot be the target of a processing instruction`;
    throw new XmlSyntaxError('ILLEGAL_NAME', reason);
  }
  if (data.includes('?>')) refuse(`A processing instruction cannot hold "?>": ${quote(data)}`);
  return data === '' ? `<?${target}?>` : `<?${target} ${data}?>`;
}

export function doctypeMarkup(doctype: Omit<XmlDoctypeEvent, 'type'>): string {
  const { name, publicId, systemId, internalSubset } = doctype;
  const literal = (text: string): string => (text.includes('"') ? ` '${text}'` : ` "${text}"`);
  let markup = `<!DOCTYPE ${name}`;
  if (publicId !== undefined) markup += ` PUBLIC${literal(publicId)}`;
  else if (systemId !== undefined) markup += ' SYSTEM';
  if (systemId !== undefined) markup += literal(systemId);
  if (internalSubset !== undefined) markup += ` [${internalSubset}]`;
  markup += '>';
  // Reading it back checks the subset, and shows that no part has escaped into another.
  const [read, ...more] = parseTop(`${markup}<_/>`, {});
  const same = (key: keyof typeof doctype): boolean =>
    (read as XmlDoctypeEvent)[key] ===
    (doctype[key] as string | undefined)?.replace(/\r\n?/g, '\n');
  const parts = ['name', 'publicId', 'systemId', 'internalSubset'] as const;
  if (more.length > 1 || !parts.every(same)) refuse(`${quote(markup)} is not one DOCTYPE`);
  return markup;
}
