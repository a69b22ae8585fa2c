// Joins the services of some WSDLs to their schemas.
import type { XmlModelError } from '../../xml/errors.js';
import { showName, XS_NS, type QName } from '../../xml/names.js';
import type { Warnings } from '../../xml/warnings.js';
import { builtinType } from '../grammar/builtins.js';
import { Table } from '../grammar/table.js';
import type { SchemaDocument } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import { withTypedDataSets } from './data-sets.js';
import { schemasOf } from './made-schemas.js';
import { mended, standIns, undefinedTypes, withXmlNodes } from './mend.js';
import { declareElements, needsOf, type Sent } from './messages.js';
import type { OperationModel } from './resolver.js';
import { elementsOf, sentBy, servicesOf, warnOf, type ServiceModel } from './services.js';
import { ANY_ARRAY, ANY_STRUCT, APACHE_MAP } from './type-names.js';

/** What a value of `xs:anyType` may turn out to be. */
const GENERIC: readonly QName[] = [ANY_ARRAY, ANY_STRUCT, APACHE_MAP];

function lackOf(
  operation: OperationModel,
  table: Table,
  sent = sentBy(operation),
): XmlModelError | undefined {
  const [space, name] =
    sent.flatMap(needsOf).find(([space, name]) => {
      const { namespace, local } = name;
      const builtin = space === 'type' && namespace === XS_NS && builtinType(local, '1.1');
      return !builtin && !table.find(space, name);
    }) ?? [];
  return (
    name &&
    operation.blame(`A message uses the ${space} ${showName(name)}, which no schema declares`)
  );
}

/** A header or a detail that no schema declares still comes and goes as a tree, so it must not cost its operation. */
function withKnownBlocks(
  services: readonly ServiceModel[],
  table: Table,
  warnings: Warnings,
): ServiceModel[] {
  const told = new Set<string>();
  const known = (operation: OperationModel, blocks: readonly Sent[], what: string): Sent[] =>
    blocks.filter((block) => {
      const lack = lackOf(operation, table, [block]);
      if (lack && told.size < told.add(showName(block)).size)
        warnOf(warnings, lack, `That ${what} gets no class, and is a tree`);
      return !lack;
    });
  return services.map((service) => ({
    ...service,
    operations: service.operations.map((operation) => ({
      ...operation,
      headers: known(operation, operation.headers, 'header'),
      faults: known(operation, operation.faults, 'detail'),
    })),
  }));
}

/** The services without the operations that need what no schema has. Until the `lastTry`, a file may yet be found for it. */
function complete(
  services: readonly ServiceModel[],
  table: Table,
  lastTry: boolean,
  warnings: Warnings,
): ServiceModel[] {
  const lacks: XmlModelError[] = [];
  const left = services.flatMap((service) => {
    const operations = service.operations.filter((operation) => {
      const lack = lackOf(operation, table);
      if (lack && !lastTry) throw lack;
      if (lack) lacks.push(lack);
      return !lack;
    });
    return operations.length > 0 || service.operations.length === 0
      ? [{ ...service, operations }]
      : [];
  });
  if (left.length === 0 && services.some(({ assumed }) => !assumed)) throw lacks[0]!;
  for (const lack of lacks) warnOf(warnings, lack, 'The operation is skipped');
  return left;
}

/** The services, and the schemas with an element for each thing that they send. */
export function describeServices(
  { entries: given, wsdls, version, lastTry = false }: Gathered,
  warnings: Warnings,
  selects: boolean,
): { services: ServiceModel[]; entries: SchemaDocument[] } {
  const all = servicesOf(wsdls, warnings);
  if (all.length === 0) return { services: [], entries: given };
  const sent = elementsOf(all);
  const encoded = sent.some(({ form }) => form?.encoded);
  const wanted = sent.flatMap(needsOf).flatMap(([space, name]) => (space === 'type' ? [name] : []));
  // Under chosen roots, a strict wildcard is what keeps the other elements' classes.
  let entries = withTypedDataSets(selects ? given : withXmlNodes(given, version), version);
  if (encoded || lastTry)
    entries = mended(entries, version, [...wanted, ...(encoded ? GENERIC : [])]);
  // Where the WSDL itself lists the parts, its operations are of use even without some of their types.
  const missing = lastTry && wanted.length > 0 ? undefinedTypes(entries, wanted) : [];
  if (missing.length > 0) {
    const names = missing.slice(0, 3).map(showName).join(', ');
    const more = missing.length > 3 ? ` and ${missing.length - 3} more` : '';
    const reason = `${wsdls[0]!.location}: No schema defines the type ${names}${more}. The class of such a type has no fields of its own, and keeps its content as trees`;
    warnings.warn('INVALID_SCHEMA', reason, {});
    entries = [...entries, ...standIns(missing, version)];
  }
  const table = new Table(entries);
  const services = complete(
    lastTry ? withKnownBlocks(all, table, warnings) : all,
    table,
    lastTry,
    warnings,
  );
  const definitions = declareElements(elementsOf(services), table);
  const made = schemasOf(`the messages of ${wsdls[0]!.location}`, definitions, version);
  return { services, entries: [...entries, ...made] };
}
