import type { AttributeTable, Dtd, DtdFiles } from './dtd.js';
import type { Entities, EntityHost } from './entities.js';

/** What the parser asks of the `dtd` option. The value brings this code, so other bundles lack it. */
export interface SuppliedDtd extends DtdFiles {
  /** Puts its entities behind those of one document, and gives the attribute rules of both. */
  attach(entities: Entities, internal: Dtd | undefined, host: EntityHost): AttributeTable;
}
