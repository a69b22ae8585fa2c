// What `malformed` does about a fault, in the words that its error and its warning both use.

export const KEEP = 'keep it as text';
export const DROP = 'drop it';
export const DROP_REFERENCE = 'drop the reference';
export const SKIP = 'skip it';
export const DECLARE = 'make up a namespace';
export const REREAD = 'read them as windows-1252';

/** Followed by a prefix that was never declared, this is the namespace that it gets. */
export const UNDECLARED = 'urn:undeclared:';
