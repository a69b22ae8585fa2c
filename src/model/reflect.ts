// The metadata functions of `Reflect`, which compilers and class-transformer call. The reflect-metadata
// package is several times the size. If a program loads it later, it takes over and still finds what is here.

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- that is how `Reflect` is declared
  namespace Reflect {
    function getOwnMetadata(key: unknown, target: object, property?: string | symbol): unknown;
  }
}

type Property = string | symbol | undefined;
type Entries = Map<unknown, unknown>;

function metadataFunctions() {
  const targets = new WeakMap<object, Map<Property, Entries>>();
  const nameOf = (property: Property | number): Property =>
    typeof property === 'number' ? String(property) : property;
  const own = (target: object, property: Property): Entries | undefined =>
    targets.get(target)?.get(nameOf(property));

  /** The entries of a target and then of its prototypes. */
  function inherited(target: object, property: Property): Entries[] {
    const all: Entries[] = [];
    for (let at: object | null = target; at !== null; at = Reflect.getPrototypeOf(at))
      all.push(own(at, property) ?? new Map());
    return all;
  }

  function defineMetadata(key: unknown, value: unknown, target: object, property?: Property): void {
    if (!targets.has(target)) targets.set(target, new Map());
    const entries: Entries = own(target, property) ?? new Map();
    targets.get(target)!.set(nameOf(property), entries.set(key, value));
  }

  return {
    defineMetadata,
    metadata: (key: unknown, value: unknown) => (target: object, property?: Property) =>
      defineMetadata(key, value, target, property),
    hasOwnMetadata: (key: unknown, target: object, property?: Property) =>
      own(target, property)?.has(key) ?? false,
    hasMetadata: (key: unknown, target: object, property?: Property) =>
      inherited(target, property).some((entries) => entries.has(key)),
    getOwnMetadata: (key: unknown, target: object, property?: Property) =>
      own(target, property)?.get(key),
    getMetadata: (key: unknown, target: object, property?: Property) =>
      inherited(target, property)
        .find((entries) => entries.has(key))
        ?.get(key),
    getOwnMetadataKeys: (target: object, property?: Property) => [
      ...(own(target, property)?.keys() ?? []),
    ],
    getMetadataKeys: (target: object, property?: Property) => [
      ...new Set(inherited(target, property).flatMap((entries) => [...entries.keys()])),
    ],
    deleteMetadata: (key: unknown, target: object, property?: Property) =>
      own(target, property)?.delete(key) ?? false,
  };
}

/** Adds the functions to `Reflect`, unless something else has. */
export function addReflectMetadata(): void {
  if ('getOwnMetadata' in Reflect) return;
  for (const [name, value] of Object.entries(metadataFunctions()))
    Object.defineProperty(Reflect, name, { value, configurable: true, writable: true });
}
