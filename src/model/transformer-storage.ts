import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage.js';

/**
 * Where class-transformer's decorators leave their metadata. Each of its builds has a store of its
 * own, and a bundler may pick any for the user's code, so our build for bundlers lists them all.
 * Our build for Node.js loads the store on the first call, since most models never need it.
 */
export function findTransformerStores(): readonly MetadataStorage[] {
  return [defaultMetadataStorage];
}
