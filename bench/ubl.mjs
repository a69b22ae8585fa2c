import { readFileSync } from 'node:fs';

/** The sample invoice with its first line repeated. */
export function invoiceXml(lines) {
  const sample = readFileSync('samples/invoice/invoice.xml', 'utf8');
  const [line] = / {2}<cac:InvoiceLine>[^]*?<\/cac:InvoiceLine>\n/.exec(sample);
  const all = Array.from({ length: lines }, (_, i) => line.replace('>1<', `>${i + 1}<`));
  return `${sample.slice(0, sample.indexOf(line))}${all.join('')}</Invoice>\n`;
}
