// Wildcards as they are written, and the open content of XML Schema 1.1.
import { splitQName, XML_NS, type QName } from '../../xml/names.js';
import { splitOnSpace } from '../../xml/strings.js';
import type * as syntax from '../load/syntax.js';
import { unite, type Exclusions, type OpenContent, type Wildcard } from './components.js';
import type { Place } from './place.js';
import type { Table } from './table.js';

type Subject = 'element' | 'attribute';

export function wildcardOf(place: Place, node: syntax.Any, subject: Subject): Wildcard {
  const { namespace: target } = place;
  const { namespace: words, notNamespace, notQName, processContents: process } = node;
  const listed = (list: readonly string[]): string[] =>
    list.map((word) => (word === '##targetNamespace' ? target : word === '##local' ? '' : word));
  if (notNamespace && words[0] !== '##any')
    place.fail(node, 'A wildcard cannot have both namespace and notNamespace');
  const excepted =
    words[0] === '##any'
      ? listed(notNamespace ?? [])
      : words[0] === '##other'
        ? [...new Set([target, ''])]
        : undefined;
  return {
    kind: 'wildcard',
    except: excepted !== undefined,
    namespaces: excepted ?? listed(words),
    process,
    excludes: notQName && exclusionsOf(place, node, notQName, subject),
  };
}

function exclusionsOf(
  place: Place,
  node: syntax.Any,
  { text, namespaces }: syntax.Lexical,
  subject: Subject,
): Exclusions {
  const words = splitOnSpace(text);
  const keywords = subject === 'element' ? ['##defined', '##definedSibling'] : ['##defined'];
  const nameOf = (word: string): QName => {
    const [prefix = '', local] =
      splitQName(word) ?? place.fail(node, `notQName cannot hold ${word} here`);
    const namespace = namespaces.get(prefix);
    if (prefix !== '' && namespace === undefined)
      place.fail(node, `The prefix ${prefix} in notQName is not declared`);
    return place.qualify({ namespace: namespace ?? '', local });
  };
  const { table } = place.grammar;
  return {
    names: words.filter((word) => !keywords.includes(word)).map(nameOf),
    defined: words.includes('##defined') ? (name) => isDefined(table, subject, name) : undefined,
    siblings: words.includes('##definedSibling'),
  };
}

function isDefined(table: Table, subject: Subject, name: QName): boolean {
  if (!table.find(subject, name)) return false;
  // The xml attributes are built in, but belong only to schemas that ask for them.
  return (
    name.namespace !== XML_NS ||
    table.sources.some(({ document }) =>
      document.schema.links.some(({ value }) => value.namespace === XML_NS),
    )
  );
}

/**
 * The open content of a type with no simple content: its own or else its schema's, joined with what
 * it has by extension. `empty` says that it would otherwise allow neither elements nor text.
 */
export function openContentOf(
  place: Place,
  own: syntax.OpenContent | undefined,
  inherited: OpenContent | undefined,
  empty: boolean,
): OpenContent | undefined {
  const usual = place.schema.defaultOpenContent;
  const node = own ?? (!empty || inherited || usual?.appliesToEmpty ? usual : undefined);
  if (!node || node.mode === 'none') return inherited;
  const any = node.any ?? place.fail(node, 'Open content needs an xs:any');
  const wildcard = wildcardOf(place, any, 'element');
  return {
    mode: node.mode ?? 'interleave',
    wildcard: inherited ? unite(wildcard, inherited.wildcard) : wildcard,
  };
}
