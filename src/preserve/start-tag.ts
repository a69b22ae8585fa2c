import type { InstanceWriter } from '../write/instance-writer.js';
import { sameName, type XmlName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { firmName } from '../xml/output/tree-writer.js';
import { bindingsOf } from '../xml/scope.js';
import type { WantedAttributes } from './attributes.js';
import type { SourceElement } from './source.js';
import { respellTags } from './spelling.js';
import { insideOf } from './unfold.js';

/** One attribute or declaration: the space before it, its name, all up to its value, and its quote. */
const PART = /([\t\n\r ]+)([^\t\n\r =]+)([\t\n\r ]*=[\t\n\r ]*(["']))[^]*?\4/gy;

/**
 * Opens an element as it was written, as far as that is still right. `inScope` says that the prefixes
 * around it mean what they did. Gives the white space that is to end the tag.
 */
export function openTag(
  { session: { markup }, tags }: InstanceWriter,
  element: SourceElement,
  name: XmlName,
  inScope: boolean,
  unqualified: boolean,
  wanted: WantedAttributes | undefined,
  isLast: boolean,
): string {
  const { declarations } = element;
  const { attributes } = insideOf(element);
  const { prefix, qname, namespace } = element.name;
  const stays = name.namespace === namespace;
  const startTag =
    stays && !(unqualified && declarations?.[''])
      ? respellTags(markup, element.startTag, element.document)
      : undefined;
  const inside = startTag?.slice(1 + qname.length).replace(/\/?>$/, '') ?? '';
  const parts = [...inside.matchAll(PART)];
  const tail = inside.slice(parts.reduce((length, [source]) => length + source.length, 0));
  const spelled = startTag !== undefined && !/[^\t\n\r ]/.test(tail);
  const needed = Object.entries(
    inScope ? (declarations ?? {}) : { '': '', ...bindingsOf(element.scope) },
  ).filter(
    // In another namespace, it has no use for its old prefix.
    ([each, uri]) => (stays || each !== prefix) && (each === '' ? stays || name.namespace : uri),
  );
  const opened = stays ? firmName({ namespace, local: name.local, prefix }) : (name as OutName);
  markup.open(opened, spelled ? declarations : Object.fromEntries(needed), spelled);
  tags.started();
  for (const [each, uri] of spelled ? needed : [])
    if (markup.prefixes.resolve(each) !== uri) markup.declare(each, uri);
  if (unqualified) markup.valuePrefix('');
  markup.keepSpace();

  const write = (to: XmlName, text: string, like: string[] | undefined, spelling: string): void => {
    if (!like) return markup.attribute(to instanceof OutName ? to : firmName(to), text);
    const [, lead, , equals, mark] = like;
    const escaped = markup.escape.attribute(text);
    const value = mark === "'" ? escaped.replaceAll("'", '&apos;') : escaped;
    markup.verbatimInTag(lead! + spelling + equals! + value + mark!);
    markup.observer?.attribute(to, text);
  };
  let index = 0;
  // After the parts come the attributes that a DTD supplies, which need writing only if they change.
  for (let i = 0; index < attributes.length || (spelled && i < parts.length); i++) {
    const part = spelled ? parts[i] : undefined;
    if (part && /^xmlns(:|$)/.test(part[2]!)) {
      markup.verbatimInTag(part[0]);
      continue;
    }
    const attribute = attributes[index++]!;
    const want = wanted?.find(attribute);
    const unchanged =
      wanted?.stays(attribute, element, want) === false ? undefined : attribute.text;
    const text = want ? wanted!.take(want, element, unchanged) : unchanged;
    const to = want && sameName(want.name, attribute.name) ? want.name : attribute.name;
    if (text === undefined) continue;
    tags.note(to, text);
    if (!spelled || text !== attribute.text)
      write(part ? to : attribute.name, text, part, attribute.name.qname);
    else {
      markup.verbatimInTag(part?.[0] ?? '');
      markup.observer?.attribute(to, text);
    }
  }
  // A new attribute is spaced and quoted like the last one.
  const last = spelled ? parts.at(-1) : undefined;
  for (const want of (isLast && wanted?.byKey.values()) || []) {
    const text = wanted!.take(want, element);
    const { namespace, local } = want.name;
    const like = namespace === '' && local !== 'xmlns' ? last : undefined;
    if (text === undefined) continue;
    tags.note(want.name, text);
    write(want.name, text, like, markup.escape.name(local));
  }
  return spelled ? tail : '';
}
