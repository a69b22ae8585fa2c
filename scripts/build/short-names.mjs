// Chooses the short name of each internal property. The commonest get the shortest.
import { readFileSync } from 'node:fs';
import { usesIn } from './class-members.mjs';

/** Those that are commonest in minified code come first, as they compress best. */
const LETTERS = [...'etsinroalchudfpmgvwybxkjqzETSINROALCHUDFPMGVWYBXKJQZ'];
/** So many of the shortest names are set aside for the members of classes, which share them. */
const SHARED_LETTERS = 14;

/** Two lists of names that no property has yet: those that classes share, and the rest. */
function freeNames(taken) {
  const rarity = (name) => Math.max(...[...name].map((letter) => LETTERS.indexOf(letter)));
  const pairs = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  pairs.sort((a, b) => rarity(a) - rarity(b));
  const [letters, longer] = [LETTERS, pairs].map((all) => all.filter((name) => !taken.has(name)));
  const isShared = (name) => 'etsi'.includes(name[0]);
  return {
    shared: [...letters.slice(0, SHARED_LETTERS), ...longer.filter(isShared)],
    single: [...letters.slice(SHARED_LETTERS), ...longer.filter((name) => !isShared(name))],
  };
}

/** Each private member of each class, with the places that name it. */
function privatesOf(classes, compiledOf) {
  return classes.flatMap((type) => {
    if (type.privates.size === 0) return [];
    const file = compiledOf(type.file);
    const uses = usesIn(readFileSync(file, 'utf8'), type.name);
    return [...type.privates].map((name) => {
      const own = uses.filter((use) => use.name === name);
      return { name, count: own.length, owners: [type], file, uses: own };
    });
  });
}

/** Each internal name, with the classes that have it, unless any object might. */
function internalsOf({ internal, loose, classes }, files, privates) {
  const counts = new Map([...internal].sort().map((name) => [name, 0]));
  const add = (name, count) => counts.has(name) && counts.set(name, counts.get(name) + count);
  for (const file of files)
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/\.([\w$]+)/g)) add(name, 1);
  for (const { name, count } of privates) add(name, -count);
  return [...counts].map(([name, count]) => {
    const declaring = classes.filter(({ others }) => others.has(name));
    return { name, count, owners: loose.has(name) ? undefined : declaring };
  });
}

/**
 * Takes what `findInternalNames` gives. `everywhere` has the short form of each internal name, and
 * `privates` has, for each compiled file, the places at which a private member gets its own.
 */
export function chooseShortNames(names, files, compiledOf) {
  const { shared, single } = freeNames(names.taken);
  const members = privatesOf(names.classes, compiledOf);
  const all = [...members, ...internalsOf(names, files, members)];
  const given = new Map(names.classes.map((type) => [type, new Set()]));
  const everywhere = {};
  const privates = new Map(members.map(({ file }) => [file, []]));
  for (const { name, owners, file, uses } of all.sort((a, b) => b.count - a.count)) {
    const kin = owners?.flatMap((type) => [...type.kin]);
    const isFree = (short) => kin.every((type) => !given.get(type).has(short));
    const short = owners ? shared.find(isFree) : single.shift();
    if (!short) throw new Error(`No short name is left for ${name}`);
    for (const type of owners ?? []) given.get(type).add(short);
    if (uses) privates.get(file).push(...uses.map((use) => ({ ...use, short })));
    else everywhere[name] = short;
  }
  return { everywhere, privates };
}
