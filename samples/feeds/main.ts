// Reads RSS and Atom feeds, dirty ones too, into one model, and prints each as JSON.
import { join } from 'node:path';
import { XmlContext } from 'xmlbind';
import { htmlEntities } from 'xmlbind/entities';
import { fileSource } from 'xmlbind/node';
import { forEachInput } from '../support.js';
import { Atom, DUBLIN_CORE, Rdf, Rss, type FeedDocument } from './model.js';

const feeds = new XmlContext([Rss, Rdf, Atom], {
  malformed: 'warn',
  entities: htmlEntities,
  // One date that cannot be read should not cost the whole feed.
  invalid: 'warn',
  // Feeds often use dc:creator and forget to declare the prefix.
  namespaceAliases: { 'urn:undeclared:dc': DUBLIN_CORE },
});

const bundled = ['dirty.rss', 'blog.atom'].map((name) => join(__dirname, name));

void forEachInput(bundled, async (path) => {
  const document = await feeds.unmarshalStream(fileSource(path), {
    onWarning: ({ message }) => console.error(`${path}: ${message}`),
  });
  console.log(JSON.stringify((document as FeedDocument).toFeed(), undefined, 2));
});
