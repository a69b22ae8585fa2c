// RSS 2.0, RSS 1.0 and Atom each have their classes, and each root turns itself into a `Feed`.
import { converters, XmlAnyElement, XmlAttribute, XmlElement, XmlRoot, XmlText, xs } from 'xmlbind';
import { XmlType, type XmlNode, type XmlTree } from 'xmlbind';

export interface Feed {
  format: 'RSS 2.0' | 'RSS 1.0' | 'Atom';
  title?: string;
  link?: string;
  entries: Entry[];
}

export interface Entry {
  id?: string;
  title?: string;
  link?: string;
  author?: string;
  date?: Date;
  categories: string[];
}

export interface FeedDocument {
  toFeed(): Feed;
}

const ATOM = 'http://www.w3.org/2005/Atom';
export const DUBLIN_CORE = 'http://purl.org/dc/elements/1.1/';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const RSS_1 = 'http://purl.org/rss/1.0/';

/** Feeds use either form of date, whichever their format asks for. */
const anyDate = xs.union(converters.rfc822Date, Date);

/** Titles are wrapped and indented at will. */
const tidy = (text?: string): string | undefined => text?.replace(/[\t\n\r ]+/g, ' ').trim();

/** It has no namespace of its own, so it fits the items of both versions of RSS. */
class Item {
  @XmlElement() guid?: string;
  @XmlElement() title?: string;
  @XmlElement() link?: string;
  @XmlElement() author?: string;
  @XmlElement({ type: anyDate }) pubDate?: Date;
  @XmlElement('category', { type: [String] }) categories: string[] = [];
  @XmlElement('creator', { type: [String], namespace: DUBLIN_CORE }) creators: string[] = [];
  @XmlElement({ type: anyDate, namespace: DUBLIN_CORE }) date?: Date;

  toEntry(): Entry {
    return {
      id: tidy(this.guid ?? this.link),
      title: tidy(this.title),
      link: tidy(this.link),
      author: tidy(this.author ?? this.creators[0]),
      date: this.pubDate ?? this.date,
      categories: this.categories.map((category) => tidy(category)!),
    };
  }
}

class Channel {
  @XmlElement() title?: string;
  @XmlElement() link?: string;
  @XmlElement('item', { type: () => [Item] }) items: Item[] = [];

  toFeed(format: Feed['format'], items = this.items): Feed {
    const entries = items.map((item) => item.toEntry());
    return { format, title: tidy(this.title), link: tidy(this.link), entries };
  }
}

@XmlRoot('rss')
export class Rss implements FeedDocument {
  @XmlElement({ type: () => Channel, required: true }) channel = new Channel();

  toFeed(): Feed {
    return this.channel.toFeed('RSS 2.0');
  }
}

@XmlRoot('RDF', { namespace: RDF })
export class Rdf implements FeedDocument {
  @XmlElement({ type: () => Channel, namespace: RSS_1, required: true }) channel = new Channel();
  @XmlElement('item', { type: () => [Item], namespace: RSS_1 }) items: Item[] = [];

  toFeed(): Feed {
    return this.channel.toFeed('RSS 1.0', this.items);
  }
}

const textOf = (node: XmlNode): string =>
  typeof node === 'string' ? node : 'children' in node ? node.children.map(textOf).join('') : '';

/** Text, or a `div` of XHTML. */
class AtomText {
  @XmlText() text?: string;
  @XmlAnyElement() markup: XmlTree[] = [];

  get plain(): string | undefined {
    return tidy((this.text ?? '') + this.markup.map(textOf).join(''));
  }
}

class Link {
  @XmlAttribute() rel = 'alternate';
  @XmlAttribute() href?: string;
}

class Category {
  @XmlAttribute({ required: true }) term = '';
}

class Person {
  @XmlElement() name?: string;
}

/** What a feed and an entry both have. */
@XmlType({ namespace: ATOM })
class AtomPart {
  @XmlElement({ type: () => AtomText }) title?: AtomText;
  @XmlElement('link', { type: () => [Link] }) links: Link[] = [];
  @XmlElement('author', { type: () => [Person] }) authors: Person[] = [];

  get link(): string | undefined {
    return this.links.find(({ rel }) => rel === 'alternate')?.href;
  }
}

@XmlType({ namespace: ATOM })
class AtomEntry extends AtomPart {
  @XmlElement() id?: string;
  @XmlElement({ type: anyDate }) published?: Date;
  @XmlElement({ type: anyDate }) updated?: Date;
  @XmlElement('category', { type: () => [Category] }) categories: Category[] = [];
}

@XmlRoot('feed', { namespace: ATOM })
export class Atom extends AtomPart implements FeedDocument {
  @XmlElement('entry', { type: () => [AtomEntry] }) entries: AtomEntry[] = [];

  toFeed(): Feed {
    const entries = this.entries.map((entry) => ({
      id: tidy(entry.id),
      title: entry.title?.plain,
      link: entry.link,
      author: tidy((entry.authors[0] ?? this.authors[0])?.name),
      date: entry.published ?? entry.updated,
      categories: entry.categories.map(({ term }) => term),
    }));
    return { format: 'Atom', title: this.title?.plain, link: this.link, entries };
  }
}
