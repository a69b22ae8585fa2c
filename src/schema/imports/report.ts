import { printable, XmlError, type XmlModelError } from '../../xml/errors.js';
import { schemaError } from '../load/document.js';
import { NOT_DOWNLOADED, type MissingLink } from '../load/gather.js';
import { shown } from '../load/locations.js';
import type { Gap } from './gaps.js';

function described({ namespace, why }: MissingLink, remark: string | undefined): string {
  const what = namespace ? `The schema for ${namespace}` : 'A linked schema';
  return `${what} is missing: ${why}${remark ? `. ${remark}` : ''}`;
}

/** The ways to supply links, the simplest first. */
function fixes(simplest: string, links: readonly MissingLink[]): string {
  const online = links.some(({ why }) => why.endsWith(NOT_DOWNLOADED));
  const download = online ? ', or let xmlbind generate fetch it with --download DIR' : '';
  const [{ location, namespace }] = links as [MissingLink];
  const entry = `<uri name="${location ?? namespace ?? ''}" uri="local.xsd"/>`;
  return `${simplest}${download}. Or map it with an entry such as ${entry} in an XML catalog (the catalog option, or --catalog), or pass a resolve function`;
}

/** The warning for a link that the schemas can do without. */
export function unusedReason(link: MissingLink, remark: string | undefined): string {
  const fix = fixes('To use it, give its file as an extra argument', [link]);
  return `${described(link, remark)}. It is left out. ${fix}`;
}

/** One error for all that is missing. It keeps the place and the words of the `fault` that this has caused. */
export function missingError(
  gaps: readonly Gap[],
  remarks: ReadonlyMap<MissingLink, string>,
  fault?: XmlModelError,
): XmlError {
  const isNeeded = ({ link, wanted }: Gap): boolean => link.kind === 'wsdl' || wanted.size > 0;
  const sorted = [...gaps.filter(isNeeded), ...gaps.filter((gap) => !isNeeded(gap))];
  // Many schemas may import the same one.
  const lines = new Map(
    sorted.map((gap) => [described(gap.link, remarks.get(gap.link)), gap] as const),
  );
  const fix = fixes(
    `Put ${lines.size > 1 ? 'each' : 'its'} file, under any name, beside the schema, or give it as an extra argument`,
    sorted.map(({ link }) => link),
  );
  const items = [...lines].map(
    ([line, gap]) =>
      `  - ${line} (asked for by ${shown(gap.link.from)}${isNeeded(gap) ? '' : '; nothing refers to it'})`,
  );
  const report =
    lines.size > 1
      ? [`${lines.size} schemas are missing:`, ...items, fix]
      : [`${[...lines.keys()][0]}. ${fix}`];
  if (fault) report[0] = `${fault.reason}. ${report[0]}`;

  const { from, at } = sorted[0]!.link;
  return inLines(report, (reason) => {
    if (fault?.code === 'INVALID_ARGUMENT') return new XmlError(fault.code, reason);
    const file = fault?.file;
    return file ? schemaError(file, reason, fault) : schemaError(shown(from), reason, at);
  });
}

/** An error spells out every line break in its reason, so ours are put in afterwards. */
function inLines(lines: readonly string[], make: (reason: string) => XmlError): XmlError {
  const error = make(lines.join(' '));
  const reason = lines.map(printable).join('\n');
  return Object.assign(error, {
    reason,
    message: error.message.replace(error.reason, () => reason),
  });
}
