import { converters, XmlAttribute, XmlContext, XmlRoot } from 'xmlbind';
import { chunked } from '../support/helpers';

@XmlRoot('ping')
class Ping {
  @XmlAttribute({ type: Date }) at;
}

test("a context's stream reader reads instances with its converters", async () => {
  const context = new XmlContext([Ping], { converters: [[Date, converters.epochSeconds]] });
  const reader = context.streamReader(chunked('<log><ping at="60"/></log>', 5));
  await reader.skipTo('ping');
  expect((await reader.readInstance(Ping)).at).toEqual(new Date(60_000));
});
