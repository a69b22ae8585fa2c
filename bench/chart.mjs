import { XmlWriter } from 'xmlbind';

const [WIDTH, LABELS, ROW] = [720, 220, 24];

/** Horizontal bars of times, in one panel for each list of results. It reads on light and on dark pages. */
export function chart(panels) {
  const rows = panels.reduce((count, { results }) => count + results.length + 1.5, 0);
  const svg = new XmlWriter({ indent: 2, declaration: false });
  const draw = (name, attributes, text) =>
    svg.element(
      name,
      text,
      Object.fromEntries(Object.entries(attributes).map(([key, value]) => [key, `${value}`])),
    );
  svg.startElement('svg', {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${WIDTH}`,
    height: `${rows * ROW}`,
    'font-family': 'sans-serif',
    'font-size': '13',
  });
  draw('rect', { width: '100%', height: '100%', fill: '#fff' });
  let y = 0;
  for (const { title, results } of panels) {
    draw('text', { x: 8, y: (y += ROW) - 4, 'font-weight': 'bold' }, title);
    const longest = Math.max(...results.map(({ ms }) => ms));
    for (const { name, ms } of results.toSorted((a, b) => a.ms - b.ms)) {
      const width = Math.round(((WIDTH - LABELS - 80) * ms) / longest);
      draw('text', { x: LABELS - 8, y: y + 17, 'text-anchor': 'end' }, name);
      draw('rect', {
        x: LABELS,
        y: y + 4,
        width,
        height: ROW - 7,
        fill: name.startsWith('xmlbind') ? '#0969da' : '#afb8c1',
      });
      draw('text', { x: LABELS + width + 6, y: y + 17 }, `${Math.round(ms)} ms`);
      y += ROW;
    }
    y += ROW / 2;
  }
  return `${svg.endElement().end()}\n`;
}
