import { modelOf } from '../model/describe-class.js';
import { modelError } from '../model/model.js';
import type { Class } from '../model/types.js';
import { reasonOf } from '../xml/errors.js';
import type { Binding, NodePlan } from './plan.js';

/** Refuses a field whose options cannot work together, now that its types are known. */
export function checkField(binding: Binding): void {
  const { field, nodes, label } = binding;
  const [first] = nodes;
  for (const { simple, family, model } of nodes) {
    if (family && (model.cdata || model.trim)) {
      throw modelError(
        label,
        "cdata and trim are for text. Put them on the class's @XmlText field",
      );
    }
    if (simple && model.substitutes)
      throw modelError(label, 'substitutes needs a class as the type');
  }
  if (first && field.default !== undefined && field.default !== null) checkDefault(binding, first);
  const { mapKey } = field;
  if (mapKey !== undefined && !/^[@*]/.test(mapKey)) {
    const fields = first?.family && modelOf(first.model.type as Class).fields;
    if (!fields?.some(({ key }) => key === mapKey)) {
      throw modelError(
        label,
        `key '${mapKey}' is no bound field of its items. For an attribute write '@${mapKey}'`,
      );
    }
  }
  if (!field.tagged) checkDistinguishable(binding);
}

function checkDefault({ field, many, label }: Binding, { simple, model }: NodePlan): void {
  if (!simple && !model.innerXml) {
    throw modelError(label, 'default and fixed are for simple values. Use an initializer');
  }
  if (
    many &&
    (field.fixed !== undefined || !Array.isArray(field.default) || field.collection !== 'array')
  ) {
    throw modelError(
      label,
      'only an array takes a default, which must be an array, and no list is fixed',
    );
  }
  // A user's converter may need the userContext of a call.
  if (!simple || simple.definition.foreign) return;
  try {
    for (const value of many ? (field.default as unknown[]) : [field.default]) {
      // A union may be unable to write a value that fits it, which is no reason not to read.
      if (simple.definition.derivation.kind === 'union') simple.keyOf(value);
      else simple.format(value, { prefixFor: () => '', userContext: undefined });
    }
  } catch (error) {
    throw modelError(label, `its default or fixed value does not fit its type: ${reasonOf(error)}`);
  }
}

/** Without tags, the value alone must show which element to write. */
function checkDistinguishable({ field, nodes, label }: Binding): void {
  const seen = new Map<unknown, string>(field.mixed ? [['string', 'the text']] : []);
  for (const { simple, family, name, model } of nodes) {
    const kind = family ? model.type : simple ? simple.definition.js : 'string';
    const unclear =
      kind === undefined && nodes.filter((other) => !other.family).length + +field.mixed > 1;
    const other = unclear ? 'the other simple values' : seen.get(kind);
    if (other !== undefined) {
      const problem = `<${name.local}> cannot be told from ${other} by its value. Add { tagged: true }`;
      throw modelError(label, problem);
    }
    seen.set(kind, `<${name.local}>`);
  }
}
