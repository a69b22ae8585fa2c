// Turns a build notification into an HTML5 page, from the pull reader to the writer.
import { join } from 'node:path';
import { XmlReader, XmlWriter, xs } from 'xmlbind';
import { fileSource } from 'xmlbind/node';
import { forEachInput } from '../support.js';

/** In HTML `<p/>` is a start tag, so an element must have some text. The writer does the escaping. */
const shown = (text: string | undefined): string => text?.trim() || '–';

/** Escaping does not disarm a `javascript:` link. */
const isWebAddress = (url: string): boolean => /^https?:\/\//i.test(url);

void forEachInput(join(__dirname, 'notification.xml'), async (path) => {
  const reader = XmlReader.stream(fileSource(path));
  try {
    await reader.nextTag();
    reader.require('startElement', 'build');
    const outcome = reader.attribute('passed', Boolean, false) ? 'passed' : 'failed';
    const title = `${shown(reader.attribute('project'))} #${reader.attribute('number', xs.int, 0)} ${outcome}`;

    const page = new XmlWriter({ declaration: false, indent: 2 }).doctype({ name: 'html' });
    page.startElement('html', { lang: 'en' }).startElement('head');
    page.element('meta', '', { charset: 'utf-8' }).element('title', title).endElement();
    page.startElement('body').element('h1', title);

    while ((await reader.nextTag()).type === 'startElement') {
      const { local } = reader.require('startElement');
      if (local === 'change') {
        page.element('p', `${shown(reader.attribute('id'))}: ${shown(await reader.elementText())}`);
      } else if (local === 'log') {
        page.element('pre', shown(await reader.elementText()));
      } else if (local === 'link') {
        const url = shown(await reader.elementText());
        page.startElement('p');
        if (isWebAddress(url)) page.element('a', url, { href: url });
        else page.text(url);
        page.endElement();
      } else {
        await reader.skipElement();
      }
    }
    // Reading on to the end finds a fault after the root too.
    await reader.skipToEvent('startElement');
    console.log(page.endElement().endElement().end());
  } finally {
    await reader.close();
  }
});
